#include "synthetic/box_building.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace {

TEST(BoxBuilding, WallsAreClosedAndWhereThePlanSays) {
  for (const BoxBuilding& building : boxBuildings()) {
    SCOPED_TRACE(building.name);
    const Plan& plan = building.plan;
    Scene scene;
    Random random(1);
    building.build(scene, random);
    const RayCaster caster(scene);
    for (const Bay& bay : plan.bays()) {
      for (int probe = 0; probe < 200; ++probe) {
        const double x = plan.bay * random.uniform(-0.5, 0.5);
        const double y = random.uniform(0, plan.height);
        const auto hit = caster.firstHit({pointIn(bay.frame, x, y, 1), -bay.frame.normal});
        ASSERT_TRUE(hit) << x << ", " << y;
        ASSERT_NEAR(hit->distance, 1, 0.45) << x << ", " << y;
      }
    }
  }
}

TEST(BoxBuilding, TheOneEntranceIsInTheMiddleOfTheFront) {
  for (const BoxBuilding& building : boxBuildings()) {
    const std::vector<Bay> bays = building.plan.bays();
    ASSERT_EQ(std::ranges::count_if(bays, &Bay::entrance), 1) << building.name;
    const Vec3 origin = std::ranges::find_if(bays, &Bay::entrance)->frame.origin;
    EXPECT_TRUE(origin.isApprox(Vec3(building.plan.width() / 2, 0, 0))) << building.name;
  }
}

TEST(BoxBuilding, EveryPhotoShowsTheWholeFront) {
  for (const BoxBuilding& building : boxBuildings()) {
    const Plan& plan = building.plan;
    for (const Shot& shot : shotsOf(plan)) {
      Box2 front;
      for (const double x : {0.0, plan.width()}) {
        front.extend(shot.camera.project({x, 0, 0}).value());
        front.extend(shot.camera.project({x, 0, plan.height}).value());
      }
      EXPECT_TRUE(rectangle(0, 0, 1280, 960).contains(front)) << building.name << shot.name;
      const Vec2 share = front.sizes().cwiseQuotient(Vec2(1280, 960));
      EXPECT_GT(share.minCoeff(), 1.0 / 3) << building.name << shot.name;
    }
  }
}

}  // namespace
}  // namespace mullion::synthetic
