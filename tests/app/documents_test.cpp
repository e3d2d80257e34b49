#include <QLabel>
#include <QTextDocument>
#include <QTextDocumentFragment>

#include "app/fixture.h"
#include "app/theme.h"
#include "core/image/codecs.h"
#include "document/edits/new_buildings.h"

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

TEST_F(Files, WhatAnotherSavedMeanwhileIsReplacedOnlyBySaveAs) {
  const std::filesystem::path path = openBox();
  widen();
  saveDocument({.buildings = {boxBuilding({30, 8, 9}, {})}}, path);
  shortcut("Ctrl+S");
  waitUntilIdle();
  EXPECT_THAT(textOf("banner"), mentions("box.mullion", "changed"));
  const QLabel& words = *widget("banner").findChild<QLabel*>();
  EXPECT_GE(words.height(), words.heightForWidth(words.width()));
  EXPECT_TRUE(window().isWindowModified());
  EXPECT_NEAR(widthIn(path), 30, 1e-9);
  answerFileDialog(folder() / "mine v1.2");
  shortcut("Ctrl+Shift+S");
  waitUntilIdle();
  fill("field_width", "20,5 m");
  shortcut("Ctrl+S");
  waitUntilIdle();
  EXPECT_NEAR(widthIn(folder() / "mine v1.2.mullion"), 20.5, 1e-9);
}

TEST_F(Files, RecoveredWorkDoesNotReplaceALaterSave) {
  const std::filesystem::path path = openBox();
  widen();
  window().documents().autosave();
  waitUntilIdle();
  restart();
  saveDocument({.buildings = {boxBuilding({30, 8, 9}, {})}}, path);
  clickButton("Recover");
  waitUntilIdle();
  shortcut("Ctrl+S");
  waitUntilIdle();
  EXPECT_NEAR(sizeOfBuilding().x(), 20, 1e-9);
  EXPECT_NEAR(widthIn(path), 30, 1e-9);
}

TEST_F(Files, NamesWithMarkupStayText) {
  const std::string name = "<b>Annex\"&amp;";
  Building building = boxBuilding({12, 8, 9}, {});
  building.name = name;
  building.massing.blocks[0].name = name;
  const std::filesystem::path path = folder() / (name + ".mullion");
  saveDocument({.credit = name,
                .lenses = {{Lens::ideal(80, 60, 70)}},
                .photos = {{.name = name, .path = folder() / name}},
                .buildings = {building}},
               path);
  dropFiles({path});
  selectBlock();
  int shown = 0;
  const auto check = [&](const QString& text, bool may_be_markup) {
    const bool is_markup = may_be_markup && Qt::mightBeRichText(text);
    const QString plain = is_markup ? QTextDocumentFragment::fromHtml(text).toPlainText() : text;
    shown += plain.contains("Annex") ? 1 : 0;
    EXPECT_EQ(plain.contains("Annex"), plain.contains(app::qt(name))) << text.toStdString();
  };
  for (const char* step : {"step.photos", "step.model", "step.facade", "step.design"}) {
    trigger(step);
    for (const QWidget* each : window().findChildren<QWidget*>()) {
      check(each->toolTip(), true);
      if (const auto* label = qobject_cast<const QLabel*>(each)) {
        check(label->text(), label->textFormat() != Qt::PlainText);
      }
      const auto* view = qobject_cast<const QAbstractItemView*>(each);
      for (int row = 0;
           view != nullptr && view->model() != nullptr && row < view->model()->rowCount(); ++row) {
        check(view->model()->index(row, 0).data(Qt::ToolTipRole).toString(), true);
      }
    }
  }
  EXPECT_GT(shown, 8);
}

TEST_F(Files, RecentFilesThemeAndUnitsAreRemembered) {
  openBox();
  answerFileDialog(folder() / "hall");
  shortcut("Ctrl+Shift+S");
  waitUntilIdle();
  trigger("view.dark");
  trigger("units.feet");
  EXPECT_TRUE(window().close());
  app::applyTheme(false);
  restart();
  EXPECT_TRUE(app::theme().is_dark);
  EXPECT_EQ(workspace().units, editor::Units::feet);
  click("recent", rowOf("recent", "hall"));
  waitUntilIdle();
  EXPECT_EQ(window().documents().path(), folder() / "hall.mullion");
}

TEST_F(Files, WorkIsRecoveredAfterACrashButNotFromALivingWindow) {
  const std::filesystem::path path = openBox();
  widen();
  window().documents().autosave();
  waitUntilIdle();
  EXPECT_FALSE(app::MainWindow().documents().orphan());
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
