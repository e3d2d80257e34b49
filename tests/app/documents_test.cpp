#include "app/fixture.h"
#include "app/theme.h"
#include "core/image/codecs.h"

namespace mullion::test {
namespace {

class Files : public WindowTest {
 protected:
  void widen() {
    selectBlock();
    fill("field_width", "20");
  }

  static double widthIn(const std::filesystem::path& path) {
    return boundsOf(solidsOf(openDocument(path).buildings.at(0))).sizes().x();
  }
};

TEST_F(Files, ChangedWorkIsAskedAboutBeforeItGoes) {
  const std::filesystem::path path = openBox();
  widen();
  EXPECT_TRUE(window().isWindowModified());
  answerQuestion("Cancel");
  EXPECT_FALSE(window().close());
  answerQuestion("Cancel");
  shortcut("Ctrl+N");
  EXPECT_NEAR(sizeOfBuilding().x(), 20, 1e-9);
  EXPECT_NEAR(widthIn(path), 12, 1e-9);
  answerQuestion("Save");
  shortcut("Ctrl+N");
  waitUntilIdle();
  EXPECT_TRUE(document().buildings.empty());
  EXPECT_NEAR(widthIn(path), 20, 1e-9);
}

TEST_F(Files, AFailedSaveKeepsTheWorkOpen) {
  const std::filesystem::path path = openBox();
  widen();
  std::filesystem::remove(path);
  std::filesystem::create_directories(path / "in the way");
  answerQuestion("Save");
  window().close();
  waitUntilIdle();
  EXPECT_TRUE(window().isVisible());
  EXPECT_TRUE(window().isWindowModified());
  EXPECT_THAT(textOf("banner"), mentions("box.mullion"));
}

TEST_F(Files, RecentFilesThemeAndUnitsAreRemembered) {
  openBox();
  answerFileDialog(folder() / "hall");
  shortcut("Ctrl+Shift+S");
  waitUntilIdle();
  trigger("view.dark");
  trigger("units.feet");
  EXPECT_TRUE(window().close());
  applyTheme(false);
  restart();
  EXPECT_TRUE(theme().is_dark);
  EXPECT_EQ(workspace().units, Units::feet);
  click("recent", rowOf("recent", "hall"));
  waitUntilIdle();
  EXPECT_EQ(window().documents().path(), folder() / "hall.mullion");
}

TEST_F(Files, WorkIsRecoveredAfterACrashButNotFromALivingWindow) {
  const std::filesystem::path path = openBox();
  widen();
  window().documents().autosave();
  waitUntilIdle();
  EXPECT_FALSE(MainWindow().documents().orphan());
  restart();
  EXPECT_THAT(textOf("recovery_banner"), mentions("box"));
  clickButton("Recover");
  waitUntilIdle();
  EXPECT_NEAR(sizeOfBuilding().x(), 20, 1e-9);
  EXPECT_TRUE(window().isWindowModified());
  shortcut("Ctrl+S");
  waitUntilIdle();
  EXPECT_NEAR(widthIn(path), 20, 1e-9);
  restart();
  EXPECT_FALSE(isShown("recovery_banner"));
}

TEST_F(Files, ABadPhotoIsNamedAndMovedOnesAreRelinked) {
  std::filesystem::create_directory(folder() / "photos");
  writeFile(folder() / "photos/good.png", encodePng(Image::black(64, 48)));
  writeFile(folder() / "photos/bad.jpg", "not a picture");
  dropFiles({folder() / "photos"});
  ASSERT_EQ(document().photos.size(), 1);
  EXPECT_THAT(textOf("banner"), mentions("bad.jpg"));
  answerFileDialog(folder() / "survey.mullion");
  shortcut("Ctrl+S");
  waitUntilIdle();
  std::filesystem::rename(folder() / "photos", folder() / "moved");
  restart();
  dropFiles({folder() / "survey.mullion"});
  EXPECT_THAT(textOf("missing_banner"), mentions("good.png"));
  answerFileDialog(folder() / "moved");
  clickButton("Relink…");
  waitUntilIdle();
  EXPECT_EQ(document().photos[0].path.parent_path().filename(), "moved");
  EXPECT_FALSE(isShown("missing_banner"));
}

TEST_F(Files, ADamagedProjectLeavesTheOpenOneAlone) {
  openBox();
  writeFile(folder() / "damaged.mullion", "not a zip");
  dropFiles({folder() / "damaged.mullion"});
  EXPECT_THAT(textOf("banner"), mentions("damaged.mullion"));
  EXPECT_EQ(window().documents().name(), "box");
}

TEST_F(Files, AModelAPictureAndAStyleAreWritten) {
  openBox();
  answerFileDialog(folder() / "model");
  trigger("file.export");
  answerFileDialog(folder() / "picture");
  trigger("file.save_picture");
  trigger("file.shelve_style");
  waitUntilIdle();
  EXPECT_TRUE(readFile(folder() / "model.glb").starts_with("glTF"));
  EXPECT_EQ(decodeImage(readFile(folder() / "picture.png")).width, 2048);
  waitForStyle(building().name);
  EXPECT_EQ(window().shelf().items().front().style.value().text(), box_rules);
}

}  // namespace
}  // namespace mullion::test
