#include "core/scenery/ground.h"
#include "editor/hand.h"
#include "editor/landscape/landscape_mode.h"

namespace mullion::test {
namespace {

class Landscaping : public EditorTest {
 protected:
  Landscaping() { drawBox({-4, -4, 0}, {4, 4, 0}, "9"); }

  const Scenery& scenery() const { return editor.document().scenery; }
  bool isPaved(const Vec2& point) const {
    return contains(regionsOf(scenery().landscape)[static_cast<std::size_t>(Cover::paving)], point);
  }
};

TEST_F(Landscaping, EachStrokeIsOneStepToUndo) {
  editor.run("tool.ground");
  drag(at({-10, -8, 0}), at({10, -8, 0}));
  EXPECT_TRUE(isPaved({0, -7}));
  EXPECT_FALSE(isPaved({0, -6}));
  editor.run("tool.erase");
  click(at({0, -8, 0}));
  EXPECT_FALSE(isPaved({0, -8}));
  click(at({0, -14, 0}));
  editor.run("edit.undo");
  EXPECT_TRUE(isPaved({0, -8})) << "erasing nothing is no step";
  editor.run("edit.undo");
  EXPECT_EQ(scenery(), Scenery());
}

TEST_F(Landscaping, NothingIsPlantedInABuildingAndEscapeCancels) {
  editor.run("tool.plant");
  workspace().mode<editor::LandscapeMode>().brush.plant = PlantKind::bush;
  editor.press({editor::Pane::scene, at({-12, 0, 0}), editor::Button::left});
  editor.move({editor::Pane::scene, at({12, 0, 0})});
  EXPECT_FALSE(scenery().landscape.plants.empty());
  editor.key({editor::Key::Kind::escape});
  EXPECT_TRUE(scenery().landscape.plants.empty());

  editor.run("tool.plant");
  drag(at({-12, 0, 0}), at({12, 0, 0}));
  EXPECT_GT(scenery().landscape.plants.size(), 6U);
  for (const Plant& plant : scenery().landscape.plants) {
    EXPECT_GT(plant.place.cwiseAbs().maxCoeff(), 3.99);
  }
}

TEST_F(Landscaping, TheSunIsDraggedAndStaysAboveTheHorizon) {
  editor.run("tool.sun");
  drag({300, 100}, {400, 600});
  EXPECT_EQ(scenery().light.azimuth_degrees, Light().azimuth_degrees + 30);
  EXPECT_EQ(scenery().light.elevation_degrees, 1);
  editor.run("edit.undo");
  EXPECT_EQ(scenery().light, Light());
}

}  // namespace
}  // namespace mullion::test
