#include "capture/survey/survey.h"
#include "core/base/files.h"
#include "document/edits/building_parts.h"
#include "document/edits/face_sheet.h"
#include "editor/actions.h"
#include "editor/hand.h"
#include "editor/layout/layout_mode.h"
#include "editor/photo_lines.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "workflows/design.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

class Capturing : public EditorTest {
 protected:
  void openWithoutLayouts(editor::Step step) {
    Document document =
        workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
    document.buildings[0].facades = {};
    editor.open(document, step);
    workspace().select({.building = 0, .block = "main", .face = "front"});
    workspace().picture(step == editor::Step::facade ? editor::Pane::face : editor::Pane::photo);
    editor.finishWork();
  }

  Frame front() const {
    const Solid main = solidsOf(building()).front();
    return main.frameOf(main.face("front"));
  }

  void use(const std::string& tool, const Vec2& from, const Vec2& to, bool shift = false) {
    editor.run("tool." + tool);
    drag(onFace(from.x(), from.y()), onFace(to.x(), to.y()), editor::Pane::face, shift);
    EXPECT_EQ(banner(), "") << tool;
  }
};

TEST_F(Capturing, ARoughStrokeTakesTheEvidentEdgeSnapsAndIsSolved) {
  openWithoutLayouts(editor::Step::model);
  workspace().showPhoto(editor::Pane::photo, 1);
  workspace().picture(editor::Pane::photo);
  editor.finishWork();
  const editor::Sight sight =
      editor::Sight::of(workspace(), editor.document(), editor::Pane::photo).value();
  const std::size_t before = building().marks.size();
  drag(*sight.project(front().toWorld({0, 5})) + Vec2(3, 0),
       *sight.project(front().toWorld({0, 10})) - Vec2(3, 0), editor::Pane::photo);
  editor.finishWork();
  ASSERT_EQ(building().marks.size(), before + 1);
  EXPECT_EQ(describe(building().marks.back().line), "main front/left");
  EXPECT_LT(workspace().report()->marks.back().rms_px.value(), 1);
  editor.run("edit.undo");
  EXPECT_EQ(building().marks.size(), before);
  EXPECT_EQ(editor.session().undoName(), "");
}

TEST_F(Capturing, AFewGesturesLayOutAFaceAndItsStyleFollows) {
  openWithoutLayouts(editor::Step::facade);
  for (const double height : {4.35, 7.9, 10.35}) {
    use("floor_line", {9, height}, {9, height});
  }
  use("cell", {1.53, 4.88}, {2.97, 7.62});
  use("repeat", {2.25, 6}, {15.6, 6.2});
  use("repeat", {2.25, 6}, {2.25, 2});
  editor.finishWork();
  EXPECT_EQ(building().facades.roleOf(3), FloorRole::trim);
  const std::vector<Box2> windows = cellsOn(front(), elementsOf(building()), CellKind::window);
  ASSERT_EQ(windows.size(), 14U);
  // The glazing is matched, and its recess shifts it by up to 0.1 m in the photo.
  for (std::size_t column = 0; column < 7; ++column) {
    EXPECT_NEAR(windows[2 * column].center().x(), 2.25 * static_cast<double>(column + 1), 0.1);
  }

  workspace().mode<editor::LayoutMode>().group = "door";
  use("paint", {9, 2}, {9, 2});
  use("column", {0.5, 9}, {0.5, 9});
  use("move_line", {0.5, 9}, {0.8, 9});
  EXPECT_NEAR(building().facades.layouts[0].floors.at("upper2").cuts.at(0).evaluate(NamedValues()),
              0.8, 0.11);
  use("move_line", {0.8, 9}, {0.8, 9}, true);
  EXPECT_TRUE(building().facades.layouts[0].floors.at("upper2").parts.empty());
  const std::size_t photo = workspace().openFace()->photo.value();
  use("brush", {3, 1}, {5, 1});
  EXPECT_EQ(editor.document().photos[photo].hidden.size(), 1U);
  use("brush", {4, 0.5}, {4, 1.5}, true);
  EXPECT_TRUE(editor.document().photos[photo].hidden.empty());
  editor.run("tool.copy_layout");
  click(at(front().toWorld({18, 6}) - 3 * front().normal));
  editor.finishWork();
  EXPECT_EQ(building().facades.layouts.size(), 2U);
  EXPECT_EQ(cellsOn(front(), elementsOf(building()), CellKind::door).size(), 1U);
}

TEST_F(Capturing, CorrectingOneWindowCorrectsItsGroupAndEndsTheDoubt) {
  openWithoutLayouts(editor::Step::facade);
  use("floor_line", {9, 4.35}, {9, 4.35});
  use("cell", {1.53, 4.88}, {2.97, 7.62});
  use("repeat", {2.25, 6}, {15.6, 6.2});
  const auto windows = [&] {
    std::vector<FaceSheet::Leaf> leaves = FaceSheet(building(), "main", "front").leaves;
    std::erase_if(leaves, [](const FaceSheet::Leaf& leaf) { return leaf.group != "window"; });
    return leaves;
  };
  editor.session().edit("Doubt", [](Document& document) {
    forEachCell(document.buildings[0].facades.layouts[0],
                [](Cell& cell) { cell.is_doubtful = cell.group == "window"; });
  });
  const std::vector<FaceSheet::Leaf> before = windows();
  ASSERT_EQ(before.size(), 7U);
  EXPECT_TRUE(before[6].is_doubtful);
  const Vec2 grip(before[2].box.max().x(), 6);
  use("move_line", grip, grip + Vec2(0.35, 0));
  const std::vector<FaceSheet::Leaf> after = windows();
  const double growth = after[2].box.sizes().x() - before[2].box.sizes().x();
  EXPECT_NEAR(growth, 0.35, 0.12);
  for (std::size_t i = 0; i < before.size(); ++i) {
    EXPECT_EQ(after.at(i).box.min(), before[i].box.min());
    EXPECT_NEAR(after[i].box.max().x() - before[i].box.max().x(), growth, 0.002);
    EXPECT_FALSE(after[i].is_doubtful);
  }
}

TEST_F(Capturing, ANewKnownLengthScalesTheLayoutWithTheBuilding) {
  openWithoutLayouts(editor::Step::facade);
  use("floor_line", {9, 4.35}, {9, 4.35});
  use("cell", {1.53, 4.88}, {2.97, 7.62});
  editor.session().edit("Scale", [](Document& document) {
    document.buildings[0].massing.parameters.at(0).value *= 2;
  });
  editor.finishWork();
  const std::vector<Box2> windows = cellsOn(front(), elementsOf(building()), CellKind::window);
  ASSERT_EQ(windows.size(), 1U);
  EXPECT_LT((windows[0].center() - Vec2(4.5, 12.5)).norm(), 0.3);
}

TEST_F(Capturing, AFolderWithABadPhotoLoadsTheRestAndMovedOnesAreRelinked) {
  const ScratchFolder folder;
  fs::copy(workflows::SampleFolders::usual().samples / "townhouse/photos", folder / "old");
  writeFile(folder / "old/03.jpg", readFile(folder / "old/03.jpg").substr(0, 9000));
  writeFile(folder / "old/notes.txt", "sunny");
  editor.run("model.solve_added_photos");
  editor.addPhotos({folder / "old"});
  editor.finishWork();
  EXPECT_EQ(editor.document().photos.size(), 7U);
  EXPECT_EQ(editor.document().lenses.size(), 1U);
  EXPECT_THAT(banner(), ::testing::AllOf(mentions("03.jpg"), ::testing::Not(mentions("notes"))));
  fs::rename(folder / "old", folder / "new");
  fs::rename(folder / "new/01.jpg", folder / "new/first.jpg");
  editor.relinkPhotos(folder / "new");
  editor.finishWork();
  EXPECT_EQ(editor.document().photos[0].path.filename(), "first.jpg");
}

TEST_F(Capturing, AFailedSolveChangesNothing) {
  openWithoutLayouts(editor::Step::model);
  editor.session().edit("Thin Out",
                        [](Document& document) { document.buildings[0].marks.resize(2); });
  editor.finishWork();
  const auto before = editor.session().snapshot();
  editor.run("model.solve_from_scratch");
  editor.finishWork();
  EXPECT_THAT(banner(), mentions("changed nothing"));
  EXPECT_EQ(editor.session().snapshot(), before);
}

TEST_F(Capturing, MeasuringReadsALengthWithItsUncertainty) {
  openWithoutLayouts(editor::Step::model);
  editor.run("tool.measure");
  click(at(front().toWorld({0, 5})));
  EXPECT_THAT(editor.status(), mentions("10.9", "±"));
  click(at(front().toWorld({18, 5})));
  EXPECT_THAT(editor.status(), mentions("18.00 m", "apart"));
}

TEST(Actions, HaveDistinctShortcutsAndTheManualListsThem) {
  std::set<std::string> shortcuts;
  for (const editor::Action& action : editor::actions()) {
    EXPECT_TRUE(action.shortcut.empty() || shortcuts.insert(action.shortcut).second)
        << action.shortcut;
  }
  const fs::path fresh = fs::temp_directory_path() / "mullion-keys.md";
  if (readFile(workflows::SampleFolders::usual().samples / "../docs/keys.md") !=
      editor::keysPage()) {
    writeFile(fresh, editor::keysPage());
    ADD_FAILURE() << "docs/keys.md is out of date; replace it with " << fresh;
  }
}

}  // namespace
}  // namespace mullion::test
