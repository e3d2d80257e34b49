#include "synthetic/townhouse.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "synthetic/shapes.h"

namespace mullion::synthetic::townhouse {
namespace {

TEST(Townhouse, WallsAndOpeningsAreWhereTheTruthSays) {
  const Tracer tracer(scene());
  for (const Wall& wall : walls()) {
    SCOPED_TRACE(wall.name);
    const auto depth_at = [&](double x, double y) {
      const Camera camera{Lens::ideal(2, 2, 1), Pose::lookingAt(pointIn(wall.frame, x, y, 0.1),
                                                                pointIn(wall.frame, x, y, 0))};
      return -wall.frame.heightOf(tracer.pointAt(camera, {1, 1}).value());
    };
    for (const Box2& window : wall.windows) {
      EXPECT_NEAR(depth_at(window.min().x() - 0.01, window.center().y()), 0, 1e-3);
      EXPECT_NEAR(depth_at(window.min().x() + 0.01, window.center().y()), window_recess, 1e-3);
      EXPECT_NEAR(depth_at(window.max().x() - 0.01, window.max().y() - 0.01), window_recess, 1e-3);
      EXPECT_LT(depth_at(window.center().x(), window.min().y() - 0.01), 0);
    }
    EXPECT_NEAR(depth_at(1, base_top / 2), -base_projection, 1e-3);
  }
}

TEST(Townhouse, EveryWallButTheRightIsInTwoPhotos) {
  for (const Wall& wall : walls()) {
    const Vec3 middle = wall.frame.toWorld({wall.width / 2, eaves_height / 2});
    const auto views = std::ranges::count_if(shots(), [&](const Shot& shot) {
      const std::optional<Vec2> pixel = shot.camera.project(middle);
      return wall.frame.heightOf(shot.camera.pose.centre) > 0 && pixel &&
             rectangle(0, 0, 1600, 1200).contains(*pixel);
    });
    EXPECT_TRUE(wall.name == "right" ? views == 0 : views >= 2) << wall.name << ": " << views;
  }
}

}  // namespace
}  // namespace mullion::synthetic::townhouse
