#include "support/meshes.h"
#include "app/fixture.h"

namespace mullion::test {
namespace {

using Meshes = WindowTest;

TEST_F(Meshes, OneIsDroppedRelabelledAndReadInAnotherUnit) {
  dropFiles({writeHall(folder().path(), {.columns = 0, .tower_floors = 0})});
  waitUntilIdle();
  ASSERT_EQ(workspace().step, editor::Step::design);
  EXPECT_THAT(textOf("banner"), mentions("1 m", "Y up"));
  shortcut("Q");
  click("scene", inScene({0, -4.3, 5.2}));
  fill("field_label", "oriel");
  EXPECT_THAT(building().style->text(), mentions("i(\"oriel\")"));
  shortcut("Ctrl+Z");
  EXPECT_THAT(building().style->text(), ::testing::Not(mentions("oriel")));
  workspace().select({.building = 0});
  waitUntil([&] { return isShown("field_unit"); }, "the unit");
  fill("field_unit", "50 cm");
  EXPECT_NEAR(sizeOfBuilding().x(), 10.5, 0.1);
}

}  // namespace
}  // namespace mullion::test
