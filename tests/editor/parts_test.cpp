#include "editor/hand.h"
#include "support/buildings.h"
#include "support/meshes.h"

namespace mullion::test {
namespace {

/// A hall of 21 x 9 m with loose windows, seen from its front.
class Parts : public EditorTest {
 protected:
  Parts() {
    editor.open(
        {.buildings = {hallBuilding({.columns = 0, .tower_floors = 0, .is_welded = false})}},
        editor::Step::design);
    workspace().orbit().lookFrom(15, 10, workspace().scene().bounds());
    workspace().select({.building = 0});
  }

  Vec2 window(int bay, int floor) { return at({3.0 * (bay - 3), -4.52, 3.6 * floor + 1.6}); }
  std::size_t windows() const { return patchesOf(partsOf(building()).soup(), "glass").size() / 2; }
  std::size_t selected() { return workspace().selection().pieces.size(); }
};

TEST_F(Parts, AHandleAddsBaysInOneStepToUndo) {
  const editor::Handle side = handle(editor::Handle::Kind::stretch, Vec3::UnitX());
  drag(at(side.at), at(side.at + Vec3(3, 0, 0)));
  EXPECT_EQ(windows(), 72U) << banner();
  editor.run("edit.undo");
  EXPECT_EQ(windows(), 60U);
}

TEST_F(Parts, ClickingAgainSelectsMore) {
  editor.run("tool.parts");
  click(window(1, 1));
  EXPECT_EQ(selected(), 1U);
  click(window(1, 1));
  EXPECT_GT(selected(), 1U);
  drag(at({-10.4, -4.5, 0.2}), at({-10.4, -4.5, 0.2}) + Vec2(8, 8));
  EXPECT_EQ(selected(), 0U);
}

TEST_F(Parts, AreRemovedCopiedAddedAndSplit) {
  editor.run("tool.parts");
  click(window(1, 1));
  editor.run("parts.copy");
  editor.run("edit.delete");
  EXPECT_EQ(windows(), 59U) << banner();
  editor.run("tool.add_part");
  click(window(1, 1));
  EXPECT_EQ(windows(), 60U) << banner();

  const std::size_t pieces = partsOf(building()).pieces.size();
  editor.run("tool.parts");
  click(window(4, 2));
  editor.run("tool.split");
  drag(window(4, 2) - Vec2(0, 30), window(4, 2) + Vec2(1, 30));
  EXPECT_EQ(partsOf(building()).pieces.size(), pieces + 1) << banner();
  editor.run("edit.undo");
  EXPECT_EQ(partsOf(building()).pieces.size(), pieces);
}

TEST_F(Parts, ItsStyleAndOneFloorGoOnADrawnBlock) {
  editor.run("edit.copy_style");
  workspace().select({});
  drawBox({13, -4, 0}, {19, 2, 0}, "11");
  ASSERT_EQ(editor.document().buildings.size(), 2U) << banner();
  editor.run("edit.paste");
  const auto meshes = [&] {
    const Elements& model = *workspace().scene().buildings()[1].model;
    return std::ranges::count_if(model.instances, [&](const Instance& instance) {
      const Terminal& terminal = (*model.terminals)[instance.terminal];
      return terminal.part() != nullptr && terminal.kind == CellKind::window;
    });
  };
  EXPECT_EQ(meshes(), 8 * 3) << banner();

  editor.applyStyle(
      plainStyle("A --> comp(f) { side : B | all : C }\nB --> floors(C) { ~3.6 : C | ~3.6 : D | "
                 "~3.6 : C }\nC --> i(\"wall\")\nD --> i(\"wall\")"));
  click(window(1, 1));
  editor.run("edit.copy_floor");
  click(at({16, -4, 5.5}));
  editor.run("edit.paste");
  EXPECT_EQ(meshes(), 8) << banner();
}

}  // namespace
}  // namespace mullion::test
