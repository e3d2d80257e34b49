#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/geometry/camera.h"
#include "core/geometry/polygon.h"

namespace mullion::test {
namespace {

Ring rectangle(double x0, double y0, double x1, double y1) {
  return ringOf(Box2(Vec2(x0, y0), Vec2(x1, y1)));
}

TEST(Camera, ARayLeadsBackToItsPixelThroughDistortion) {
  Camera camera{Lens::ideal(3000, 2000, 2600), Pose::lookingAt({3, -20, 2}, {0, 0, 6})};
  camera.lens.k1 = -0.17;
  camera.lens.k2 = 0.04;
  camera.lens.p1 = 0.002;
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    const Vec2 pixel{random.uniform(0, 3000), random.uniform(0, 2000)};
    const Vec3 point = camera.pose.centre + 17 * camera.rayThrough(pixel);
    EXPECT_LT((camera.project(point).value() - pixel).norm(), 1e-6);
  }
}

TEST(Camera, UpIsUpAndNothingShowsFromBehindOrFoldsBackIn) {
  Camera camera{Lens::ideal(100, 100, 100), Pose::lookingAt({0, -10, 0}, {0, 0, 0})};
  EXPECT_TRUE(camera.project({1, 0, 2}).value().isApprox(Vec2(60, 30)));
  EXPECT_FALSE(camera.project({0, -11, 0}));
  camera.lens.k1 = -0.2;
  EXPECT_FALSE(camera.project({22, 0, 0}));
}

TEST(Polygon, UnitingClosesCracksAndStraightensEdges) {
  const Region region = unite({rectangle(0, 0, 2, 1), rectangle(2.0003, 0, 5, 1)});
  ASSERT_EQ(region.size(), 1U);
  EXPECT_EQ(region[0].size(), 4U);
  EXPECT_NEAR(area(region), 5, 1e-5);
}

TEST(Polygon, TrapezoidsTileARegionWithHoles) {
  Random random(2);
  for (int i = 0; i < 100; ++i) {
    Region holes;
    for (int hole = 0; hole < 3; ++hole) {
      const Vec2 at{random.uniform(0, 9), random.uniform(0, 9)};
      holes.push_back({at, at + Vec2(random.uniform(1, 3), 0.3), at + Vec2(0.4, 2)});
    }
    const Region region = subtract({rectangle(0, 0, 10, 10)}, holes);
    const std::vector<Ring> pieces = trapezoids(region);
    EXPECT_NEAR(area(pieces), area(region), 1e-2);
    const Vec2 probe{random.uniform(0, 10), random.uniform(0, 10)};
    EXPECT_EQ(std::ranges::count_if(pieces, [&](const Ring& p) { return contains({p}, probe); }),
              contains(region, probe) ? 1 : 0);
  }
}

}  // namespace
}  // namespace mullion::test
