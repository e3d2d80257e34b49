#include <QPlainTextEdit>

#include "app/fixture.h"
#include "document/edits/style_edits.h"
#include "editor/shaping/handles.h"

// The architect's and the student's first five minutes, in the real window.

namespace mullion::test {
namespace {

class Stories : public WindowTest {
 protected:
  void drawBlock(const Vec3& from, const Vec3& to, const QString& height) {
    trigger("tool.box");
    drag("scene", inScene(from), inScene(to));
    type(height + "\n");
  }

  std::size_t count(CellKind kind, std::size_t index = 0) const {
    const Elements& model = *workspace().scene().buildings().at(index).model;
    return std::ranges::count_if(model.instances, [&](const Instance& instance) {
      return (*model.terminals)[instance.terminal].kind == kind;
    });
  }

  Vec3 pullHandle(const Vec3& direction) const {
    for (const editor::Handle& handle : editor::handlesOf(workspace(), document())) {
      if (handle.kind == editor::Handle::Kind::pull && handle.direction.isApprox(direction)) {
        return handle.at;
      }
    }
    fail("there is no such handle");
  }
};

TEST_F(Stories, AnArchitectSketchesDressesAndExports) {
  click("from_sketch");
  drawBlock({-12, -4, 0}, {4, 6, 0}, "11");
  drawBlock({-11.8, -4, 8}, {-5, -4, 0}, "6");
  drawBlock({4, -6, 0}, {12, 2, 0}, "18");
  ASSERT_EQ(document().buildings.size(), 1U);
  ASSERT_EQ(building().massing.blocks.size(), 3U);
  dragStyle("townhouse", inScene({8, -6, 9}));
  ASSERT_TRUE(building().style);
  EXPECT_EQ(count(CellKind::door), 1U);
  const std::size_t windows = count(CellKind::window);
  const int floors = workspace().scene().buildings()[0].model->floors();

  click("scene", inScene({6, -6, 4}));
  const Vec3 top = pullHandle(Vec3::UnitZ());
  press("scene", inScene(top));
  hover("scene", inScene(top + Vec3(0, 0, 4)));
  EXPECT_GT(workspace().scene().buildings()[0].model->floors(), floors) << "before it is let go";
  release("scene", inScene(top + Vec3(0, 0, 4)));
  const std::size_t taller = count(CellKind::window);
  const Vec3 side = pullHandle(Vec3::UnitX());
  drag("scene", inScene(side), inScene(side + Vec3(5, 0, 0)));
  EXPECT_GT(taller, windows);
  EXPECT_GT(count(CellKind::window), taller);
  EXPECT_LT((sizeOfBuilding() - Vec3(29, 16, 22)).norm(), 0.3);

  answerFileDialog(folder() / "sketch.glb");
  shortcut("Ctrl+E");
  waitUntilIdle();
  EXPECT_THAT(readFile(folder() / "sketch.glb").substr(0, 200), ::testing::StartsWith("glTF"));
}

TEST_F(Stories, AStudentPastesAStyleThenOnlyItsGroundFloor) {
  openSample("townhouse");
  trigger("step.design");
  const Box3 house = workspace().scene().bounds();
  const Vec3 near_corner(house.max().x(), house.min().y() + 0.45, 0);
  wheel("scene", inScene(house.center()), -4);
  const Vec3 corner = near_corner + Vec3(4, 0, 0);
  drawBlock(corner, corner + Vec3(14, 8, 0), "14");
  ASSERT_EQ(document().buildings.size(), 2U);
  const Box3 box = boundsOf(solidsOf(document().buildings[1]));
  const Vec2 on_ground_floor = inScene({box.min().x() + 3, box.min().y(), 2});
  const Vec2 on_house = inScene(near_corner + Vec3(-4, 0, 2));
  const auto rules = [&] { return find<QPlainTextEdit>("rules").toPlainText().toStdString(); };

  trigger("tool.select");
  click("scene", on_house);
  shortcut("Ctrl+C");
  click("scene", on_ground_floor);
  shortcut("Ctrl+V");
  waitUntilIdle();
  EXPECT_EQ(rules(), building().style->text());
  EXPECT_GT(count(CellKind::window, 1), 30U);

  dragStyle("concrete", on_ground_floor);
  waitUntilIdle();
  const std::string concrete = rules();
  const std::vector<FloorEntry> before = floorsOf(*document().buildings[1].style);
  click("scene", on_house);
  shortcut("Ctrl+Shift+C");
  click("scene", on_ground_floor);
  shortcut("Ctrl+V");
  waitUntilIdle();
  EXPECT_THAT(concrete, ::testing::Not(mentions("brick")));
  EXPECT_THAT(rules(), mentions("i(\"brick\")"));
  const std::vector<FloorEntry> after = floorsOf(*document().buildings[1].style);
  ASSERT_EQ(after.size(), before.size());
  EXPECT_NEAR(after.front().height_m, 4.35, 0.02);
  EXPECT_EQ(after.back().name, before.back().name);
}

}  // namespace
}  // namespace mullion::test
