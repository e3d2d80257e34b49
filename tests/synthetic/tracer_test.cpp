#include "synthetic/tracer.h"

#include <gtest/gtest.h>
#include <tbb/global_control.h>

#include <cmath>

#include "support/refusal.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/vegetation.h"

namespace mullion::synthetic {
namespace {

Shot distortedShot() {
  Lens lens = Lens::ideal(160, 120, 130);
  lens.k1 = -0.15;
  return {.camera = {lens, Pose::lookingAt({0, -10, 0}, {0, 0, 0})}};
}

/// A black wall that fills the view, under a sun behind the camera.
Scene backdrop() {
  Scene scene{.sky = {.towards_sun = {0, -0.8, 0.6}}};
  addPanel(scene, wallFrame({0, 0}, {1, 0}), rectangle(-50, -50, 50, 50), 0,
           scene.add(plain(Rgb::Zero())));
  return scene;
}

double linear(std::uint8_t value) {
  return value <= 10 ? value / 255.0 / 12.92 : std::pow((value / 255.0 + 0.055) / 1.055, 2.4);
}

Scene gardenCorner() {
  Scene scene = backdrop();
  Random random(1);
  addPanel(scene, wallFrame({0, 0}, {1, 0}), rectangle(-4, -4, 4, 4), 0.01,
           scene.add(brickwork({0.3, 0.1, 0.05})));
  addTree(scene, {{0, -2}, 4, 1.5}, random);
  return scene;
}

TEST(Tracer, APointLandsOnItsProjectedPixel) {
  const Vec3 spot(5.4, -0.01, 3.7);
  Scene scene = backdrop();
  addPanel(scene, wallFrame({0, 0}, {1, 0}), rectangle(5.25, 3.55, 5.55, 3.85), 0.01,
           scene.add(plain(Rgb::Constant(0.2))));
  const Shot shot = distortedShot();
  const Image photo = Tracer(scene).photograph(shot, 32);
  Vec2 sum = Vec2::Zero();
  double total = 0;
  for (int y = 0; y < photo.height; ++y) {
    for (int x = 0; x < photo.width; ++x) {
      // The haze lifts black a little.
      const double light = std::max(linear(*photo.at(x, y)) - 0.005, 0.0);
      sum += light * Vec2(x + 0.5, y + 0.5);
      total += light;
    }
  }
  EXPECT_LT((sum / total - *shot.camera.project(spot)).norm(), 0.05);
  const Camera pinhole{Lens::ideal(160, 120, 130), shot.camera.pose};
  EXPECT_GT((sum / total - *pinhole.project(spot)).norm(), 4);
}

TEST(Tracer, ExposureScalesTheLight) {
  Scene scene = backdrop();
  scene.materials[0] = plain(Rgb::Constant(0.1));
  const Tracer tracer(scene);
  Shot shot = distortedShot();
  const double normal = linear(*tracer.photograph(shot, 2).at(80, 60));
  shot.exposure = 2;
  EXPECT_NEAR(linear(*tracer.photograph(shot, 2).at(80, 60)) / normal, 2, 0.04);
}

TEST(Tracer, PhotosDoNotDependOnTheThreads) {
  const Image on_all_cores = Tracer(gardenCorner()).photograph(distortedShot(), 4);
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  EXPECT_TRUE(Tracer(gardenCorner()).photograph(distortedShot(), 4) == on_all_cores);
}

TEST(Tracer, TheMaskIsWhereVegetationHidesTheWall) {
  const Tracer tracer(gardenCorner());
  const Camera camera = distortedShot().camera;
  const std::vector<std::uint8_t> mask = tracer.vegetationMask(camera);
  for (int y = 0; y < 120; ++y) {
    for (int x = 0; x < 160; ++x) {
      const bool hidden = tracer.pointAt(camera, {x + 0.5, y + 0.5}).value().y() < -0.02;
      ASSERT_EQ(mask[y * 160 + x], hidden ? 255 : 0) << x << ", " << y;
    }
  }
  EXPECT_GT(std::ranges::count(mask, 255), 500);
}

TEST(Tracer, RefusesAPhotoOfNothing) {
  const Tracer tracer(backdrop());
  EXPECT_THAT(test::refusal([&] { tracer.photograph({}); }), test::mentions("0 x 0"));
  EXPECT_THAT(test::refusal([&] { tracer.photograph(distortedShot(), 0); }),
              test::mentions("sample"));
}

}  // namespace
}  // namespace mullion::synthetic
