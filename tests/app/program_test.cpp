// The built program, driven from outside with xdotool.

#include <QProcess>

#include "app/fixture.h"
#include "core/base/platform.h"
#include "document/edits/new_buildings.h"

namespace mullion::test {
namespace {

class Program : public WindowTest {
 protected:
  ~Program() override { killProgram(); }

  void killProgram() {
    program_.kill();
    program_.waitForFinished();
  }

  /// Our own event loop runs meanwhile, since it serves the clipboard.
  QString xdotool(const QString& words) {
    QProcess tool;
    tool.start("xdotool", QProcess::splitCommand(words));
    waitUntil([&] { return tool.state() == QProcess::NotRunning; }, "xdotool");
    return tool.readAllStandardOutput().trimmed();
  }

  void waitForTitle(const QString& title) {
    waitUntil(
        [&] {
          id_ = xdotool(QString("search --all --onlyvisible --pid %1 --name \"^%2 - Mullion\"")
                            .arg(program_.processId())
                            .arg(title));
          return !id_.isEmpty() || program_.state() == QProcess::NotRunning;
        },
        "the title " + title.toStdString());
    ASSERT_FALSE(id_.isEmpty()) << program_.readAllStandardError().toStdString();
  }

  void start(const Document& opened) {
    saveDocument(opened, path());
    window().hide();
    program_.start(MULLION_PROGRAM, {app::qtPath(path())});
    waitForTitle("other");
    xdotool("windowfocus --sync " + id_ + " sleep 0.5");
  }

  QString at(int x, int y) const {
    return QString(" mousemove --window %1 %2 %3 sleep 0.1 ").arg(id_).arg(x).arg(y);
  }

  Document saveAndQuit() {
    waitForTitle("other[*]");
    xdotool("key ctrl+s");
    waitForTitle("other");
    xdotool("key ctrl+q");
    EXPECT_TRUE(program_.state() == QProcess::NotRunning || program_.waitForFinished());
    EXPECT_EQ(program_.exitStatus(), QProcess::NormalExit);
    EXPECT_EQ(program_.exitCode(), 0);
    return openDocument(path());
  }

  void drawBlock() {
    xdotool("key b" + at(480, 420) + "mousedown 1" + at(560, 430) + at(680, 400) + "mouseup 1" +
            at(680, 330) + "key 7 Return");
  }

 private:
  std::filesystem::path path() const { return folder() / "other.mullion"; }

  QProcess program_;
  QString id_;
};

TEST_F(Program, ABlockIsDrawnAndSaved) {
  start({});
  drawBlock();
  EXPECT_NEAR(boundsOf(solidsOf(saveAndQuit().buildings.at(0))).sizes().z(), 7, 1e-9);
}

TEST_F(Program, AfterAKillTheWorkIsRecovered) {
  start({});
  drawBlock();
  waitUntil(
      [] {
        std::error_code ignored;
        return std::ranges::any_of(
            std::filesystem::recursive_directory_iterator(userDataFolder(), ignored),
            [](const auto& entry) { return entry.path().filename() == "unsaved.mullion"; });
      },
      "the work to be kept");
  killProgram();
  restart();
  clickButton("Recover");
  waitUntilIdle();
  EXPECT_NEAR(sizeOfBuilding().z(), 7, 1e-9);
}

TEST_F(Program, AStyleTravelsByClipboardToAnotherProcess) {
  openBox();
  selectBlock();
  trigger("edit.copy_style");
  start({.buildings = {boxBuilding({20, 10, 12}, {})}});
  xdotool(at(580, 330) + "click 1 sleep 0.2 key ctrl+v");
  EXPECT_EQ(saveAndQuit().buildings.at(0).style.value().text(), box_rules);
}

/// In a process of its own, since EGL looks for its drivers only once.
TEST(WithNoOpenGl, TheViewSaysWhatToInstallAndTheRestWorks) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto run = [] {
    qputenv("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");
    WindowDriver driver;
    driver.click("from_sketch");
    driver.drag("scene", {250, 350}, {450, 330});
    driver.type("7\n");
    driver.screenshot();
    std::cerr << driver.find<app::Canvas>("scene").hint().toStdString();
    return driver.document().buildings.size() == 1 ? 0 : 1;
  };
  EXPECT_EXIT(std::_Exit(run()), ::testing::ExitedWithCode(0), "OpenGL 3.3.*install");
}

}  // namespace
}  // namespace mullion::test
