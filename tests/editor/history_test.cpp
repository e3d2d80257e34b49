#include "document/captures.h"
#include "document/edits/new_buildings.h"
#include "editor/hand.h"

namespace mullion::test {
namespace {

class History : public EditorTest {
 protected:
  editor::Session& session() { return editor.session(); }
  void addBox(double width) {
    session().edit(
        "Add", [&](Document& document) { addBeside(document, boxBuilding({width, 8, 6}, {})); });
  }
};

TEST_F(History, APreviewShowsTheVeryCopyThatWasEdited) {
  addBox(10);
  const Building* edited = nullptr;
  ASSERT_TRUE(session().preview([&](Document& document) {
    document.buildings[0].stretch = {2, 1, 1};
    edited = document.buildings.data();
  }));
  EXPECT_EQ(&building(), edited);
}

TEST_F(History, ForgetsTheOldestSteps) {
  addBox(10);
  const std::weak_ptr<const Document> oldest = session().snapshot();
  session().limits.steps = 20;
  for (int step = 1; step <= 25; ++step) {
    session().edit("Rename",
                   [&](Document& document) { document.buildings[0].name = std::to_string(step); });
  }
  EXPECT_TRUE(oldest.expired());
  while (!session().undoName().empty()) {
    session().undo();
  }
  EXPECT_EQ(building().name, "5");
  EXPECT_TRUE(session().isModified());
}

TEST_F(History, KeepsFewerStepsOfALargerDocument) {
  session().limits.blocks_and_marks = 25;
  for (int box = 1; box <= 10; ++box) {
    addBox(10);
  }
  while (!session().undoName().empty()) {
    session().undo();
  }
  EXPECT_EQ(editor.document().buildings.size(), 9U) << "8 + 9 + 10 blocks are too many";
}

TEST_F(History, AnUndoneBuildingsIdIsNotGivenAgain) {
  addBox(10);
  const BuildingId undone = building().id;
  session().undo();
  addBox(11);
  EXPECT_NE(building().id, undone);
}

TEST_F(History, BuildingsAreNotDerivedAgainWhenOthersAreDeletedOrReordered) {
  for (const double width : {10.0, 11.0, 12.0, 13.0}) {
    addBox(width);
  }
  const std::vector<editor::DerivedBuilding> before = workspace().scene().buildings();
  session().edit("Shuffle", [](Document& document) {
    const std::vector<Building> old = document.buildings;
    document.buildings = {old[2], old[0]};
  });
  EXPECT_EQ(workspace().scene().buildings().at(0).model, before[2].model);
  EXPECT_EQ(workspace().scene().buildings().at(1).model, before[0].model);
}

TEST_F(History, PastingAPartKeepsTheFacePicturesOfTheOtherWalls) {
  openSample("townhouse", editor::Step::design);
  const auto pictured_cells = [&] {
    const std::size_t plain = building().style->terminals()->size();
    return std::ranges::count_if(elementsOf(building()).instances,
                                 [&](const Instance& cell) { return cell.terminal >= plain; });
  };
  const auto whole = pictured_cells();
  ASSERT_GT(whole, 20);
  const Box3 main = boundsOf("main");
  const Vec3 on_front(main.min().x() + 0.22 * main.sizes().x(), main.min().y(), main.center().z());
  for (const char* copy : {"edit.copy_floor", "edit.copy_face", "edit.copy_roof"}) {
    SCOPED_TRACE(copy);
    const std::uint64_t steps = session().stepCount();
    workspace().select({.building = 0, .block = "main", .face = "front", .cell = on_front});
    editor.run(copy);
    editor.run("edit.paste");
    ASSERT_EQ(session().stepCount(), steps + 1) << banner();
    EXPECT_GT(pictured_cells(), whole / 2);
    session().undo();
  }
}

TEST_F(History, MarksAndSolvingActOnTheBuildingInHand) {
  openSample("townhouse", editor::Step::model);
  const Document alone = editor.document();
  editor.solves_added_photos = false;
  editor.addPhotos({alone.photos[0].path}, true);
  editor.finishWork();
  ASSERT_EQ(editor.document().captures.size(), 2U);
  const Photo photo = editor.document().photos.back();
  EXPECT_EQ(workspace().activeCapture(), photo.capture);
  EXPECT_EQ(workspace().activeBuilding(), std::nullopt);

  addBox(18);
  workspace().select({.building = 1, .block = "main", .edge = ModelLine{"main", "front", "left"}});
  const Box2 picture = workspace().planeView(editor::Pane::photo).contentBox();
  drag(picture.center(), picture.center() + Vec2(0, 100), editor::Pane::photo);
  editor.finishWork();
  ASSERT_EQ(building(1).marks.size(), 1U) << banner();
  EXPECT_EQ(building(1).marks[0].photo, photo.id);
  EXPECT_EQ(building(1).capture, photo.capture);
  EXPECT_TRUE(building(0).marks == alone.buildings[0].marks);
  EXPECT_TRUE(building(0).style == alone.buildings[0].style);
  EXPECT_EQ(workspace().report(), session().reportOf(building(1)));

  workspace().select({.building = 0});
  EXPECT_EQ(workspace().photoIn(editor::Pane::photo), 0U);
  ASSERT_NE(workspace().report(), nullptr);
  EXPECT_NE(workspace().report(), session().reportOf(building(1)));
  workspace().showPhoto(editor::Pane::photo, alone.photos.size());
  EXPECT_EQ(workspace().activeBuilding(), 1U);
}

}  // namespace
}  // namespace mullion::test
