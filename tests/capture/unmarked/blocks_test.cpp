#include "capture/blocks/find_blocks.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/massing/solid.h"
#include "support/refusal.h"
#include "support/walks.h"

namespace mullion::test {
namespace {

/// Exact cameras, and points on whatever they see, leaves too, with no pictures: as a model from
/// elsewhere has them, at an odd scale and slant.
sfm::Reconstruction pointsOf(const synthetic::MassedBuilding& building,
                             const std::vector<synthetic::Shot>& shots) {
  const synthetic::Tracer tracer(sceneOf(building));
  sfm::Reconstruction scene{.lenses = {{shots[0].camera.lens}}};
  for (const synthetic::Shot& shot : shots) {
    scene.views.push_back({.pose = shot.camera.pose});
  }
  Random random(1);
  for (int i = 0; i < 25'000; ++i) {
    const std::size_t first = random.index(shots.size());
    const std::optional<Vec3> point =
        tracer.pointAt(shots[first].camera, Vec2{random.uniform(0, 800), random.uniform(0, 600)});
    if (!point || point->norm() > 30) {
      continue;
    }
    sfm::Track track{*point + Vec3{random.normal(0.02), random.normal(0.02), random.normal(0.02)}};
    for (std::uint32_t step = 0; step < 4; ++step) {
      const auto view =
          static_cast<std::uint32_t>((first + shots.size() - 1 + step) % shots.size());
      const std::optional<Vec2> pixel = shots[view].camera.project(*point);
      if (pixel &&
          (tracer.pointAt(shots[view].camera, *pixel).value_or(Vec3::Zero()) - *point).norm() <
              0.02) {
        track.seen.push_back({view, 0, *pixel});
      }
    }
    scene.tracks.push_back(track);
  }
  sfm::transform(scene, 0.037, Eigen::AngleAxisd(2, Vec3(1, 2, 3).normalized()).toRotationMatrix(),
                 {5, -3, 8});
  return scene;
}

Poses posesIn(const sfm::Reconstruction& scene) {
  Poses poses;
  for (const sfm::View& view : scene.views) {
    poses.push_back(view.pose);
  }
  return poses;
}

TEST(Blocks, EveryShapeIsFoundFromPointsAlone) {
  for (const synthetic::MassedBuilding& building : synthetic::massedBuildings()) {
    const std::vector<synthetic::Shot> shots = walkRound(building, 24, 800);
    sfm::Reconstruction scene = pointsOf(building, shots);
    const blocks::FoundBlocks found = blocks::findBlocks(scene);
    EXPECT_GT(overlapOf(found.massing, building, foundFromTruth(posesIn(scene), posesOf(shots))),
              0.9)
        << building.name;
    EXPECT_LE(found.massing.blocks.size(), building.wings.size() + 1) << building.name;
    EXPECT_THAT(found.guessed_faces, ::testing::IsEmpty()) << building.name;
  }
}

TEST(Blocks, AnUnseenBackIsClosedAndNamedAndAGivenScaleIsKept) {
  const synthetic::MassedBuilding building = synthetic::massedBuilding("box");
  sfm::Reconstruction scene = pointsOf(building, walkRound(building, 8, 800, 80));
  const blocks::FoundBlocks found = blocks::findBlocks(scene, {.metres_per_unit = 1 / 0.037});
  EXPECT_THAT(found.guessed_faces, ::testing::Contains("main/back"));
  EXPECT_THAT(found.guessed_faces, ::testing::Not(::testing::Contains("main/front")));
  EXPECT_NEAR(parameterValues(found.massing.parameters).at("width"), 22, 0.4);
  EXPECT_EQ(found.scale_basis, "");
}

TEST(Blocks, TreesAndGroundAreNoBuilding) {
  synthetic::MassedBuilding terrace = synthetic::massedBuilding("box");
  const std::vector<synthetic::Shot> shots = walkRound(terrace, 24, 800);
  terrace.wings[0] = {terrace.wings[0].outline};
  sfm::Reconstruction scene = pointsOf(terrace, shots);
  EXPECT_THAT(blocks::findBlocks(scene).massing.blocks, ::testing::IsEmpty());
}

}  // namespace
}  // namespace mullion::test
