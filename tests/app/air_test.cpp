#include "app/fixture.h"
#include "editor/aerial/air_commands.h"
#include "support/flights.h"

namespace mullion::test {
namespace {

class InTheAir : public WindowTest {
 protected:
  InTheAir() { writeViews(truth, shots, folder().path()); }

  Vec2 inPhoto(std::size_t photo, const Vec2& place) const {
    return workspace()
        .planeView(editor::Pane::photo)
        .toPane(shots[photo].camera.project({place.x(), place.y(), 0}).value());
  }

  void drawFootprint() {
    for (std::size_t corner = 0; corner < 3; ++corner) {
      click("photo", inPhoto(0, truth.footprint()[corner]));
    }
    type("\n");
    waitUntilIdle();
  }

  synthetic::SteppedTower truth = synthetic::steppedTower(5);
  std::vector<synthetic::Shot> shots = flightRound(truth, 3, 640);
};

TEST_F(InTheAir, ThreeClicksGiveATowerWhoseRewritesCanBeEdited) {
  writeCameras(shots, folder().path());
  answerFileDialog(folder() / "cameras.txt");
  click("from_air");
  waitUntilIdle();
  drawFootprint();
  EXPECT_GT(overlapOf(building().massing, truth), 0.85);
  waitUntil([&] { return editor::shownSignals(editor()).has_value(); }, "the signals");
  EXPECT_TRUE(isShown("signals"));
  EXPECT_THAT(textOf("contour"), mentions(") - f("));

  const Tower found = *building().tower();
  const QString first = QString::number(found.rewrites.at(0).from_m, 'f', 1);
  doubleClick("rewrites", rowOf("rewrites", first));
  type("2\n");
  EXPECT_EQ(building().tower()->rewrites.at(0).from_m, 2);
  EXPECT_EQ(building().massing.parameters.at(0).value, 2);
  doubleClick("rewrites", rowOf("rewrites", "2.0", 4));
  type("500\n");
  EXPECT_THAT(textOf("banner"), mentions("changed nothing", "cross itself"));

  click("rewrites", rowOf("rewrites", "2.0"));
  click("remove_rewrite");
  EXPECT_LT(building().tower()->rewrites.size(), found.rewrites.size());
  shortcut("Ctrl+Z");
  shortcut("Ctrl+Z");
  EXPECT_EQ(*building().tower(), found);
  click("add_rewrite");
  EXPECT_EQ(building().tower()->rewrites.size(), found.rewrites.size() + 1);

  fill("field_footprint", "0,0 9,9 9,0 0,9");
  waitUntilIdle();
  EXPECT_THAT(textOf("banner"), mentions("crosses itself"));
}

TEST_F(InTheAir, GroundLinesGiveTheCameras) {
  answerFileDialog(folder() / "images/air1.jpg");
  click("from_air");
  waitUntilIdle();
  dropFiles({folder() / "images/air2.jpg", folder() / "images/air3.jpg"});
  // The block round it: the footprint alone is too small to fix a far camera.
  Ring site = truth.footprint();
  std::ranges::for_each(site, [](Vec2& corner) { corner *= 1.6; });
  for (std::size_t photo = 0; photo < shots.size(); ++photo) {
    workspace().showPhoto(editor::Pane::photo, photo);
    for (std::size_t side = 0; side < 4; ++side) {
      std::vector<Vec2> shown;
      for (int step = 0; step <= 50; ++step) {
        const Vec2 at =
            inPhoto(photo, site[side] + step / 50.0 * (site[(side + 1) % 4] - site[side]));
        if (workspace().planeView(editor::Pane::photo).contentBox().contains(at + Vec2(0, 2))) {
          shown.push_back(at);
        }
      }
      ASSERT_GT(shown.size(), 5U);
      drag("photo", shown[1], shown[shown.size() - 2]);
    }
    waitUntilIdle();
  }
  fill("field_site width", QString::number((site[1] - site[0]).norm()));
  waitUntilIdle();
  for (std::size_t photo = 0; photo < shots.size(); ++photo) {
    EXPECT_NEAR(
        document().photos[photo].pose.value().centre.z() / shots[photo].camera.pose.centre.z(), 1,
        0.2);
  }
  workspace().showPhoto(editor::Pane::photo, 0);
  trigger("tool.footprint");
  drawFootprint();
  EXPECT_NEAR(editor::shownTower(editor())->height_m, truth.top(), 0.06 * truth.top());
}

}  // namespace
}  // namespace mullion::test
