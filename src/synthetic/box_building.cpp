#include "synthetic/box_building.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/vegetation.h"

namespace mullion::synthetic {
namespace {

/// Calls `visit` with each wall's frame and its number of bays, the front first.
template <typename Visit>
void forEachWall(const Plan& plan, const Visit& visit) {
  const std::vector<Vec2> corners = plan.outline();
  for (std::size_t side = 0; side < 4; ++side) {
    visit(wallFrame(corners[side], corners[side + 1]),
          side % 2 == 0 ? plan.front_bays : plan.side_bays);
  }
}

/// Around the pixels that show the building's corners and its ridge.
Box2 boundsIn(const Camera& camera, const Plan& plan) {
  Box2 bounds;
  for (const Vec2& corner : plan.outline()) {
    for (const Vec3& point :
         {Vec3(corner.x(), corner.y(), 0), Vec3(corner.x(), corner.y(), plan.height),
          Vec3(corner.x(), plan.depth() / 2, plan.height + plan.roof_height)}) {
      bounds.extend(camera.project(point).value());
    }
  }
  return bounds;
}

/// Walks towards the building from this side, keeping it in the middle, until it fills the photo.
Camera framing(const Plan& plan, double azimuth) {
  constexpr double eye_height = 1.7;
  constexpr double filled = 0.89;
  Camera camera{Lens::ideal(1280, 960, 1450), {}};
  camera.lens.k1 = -0.04;
  const Vec2 size(camera.lens.width, camera.lens.height);
  Vec3 heading(-std::sin(azimuth), std::cos(azimuth), 0);
  const Vec3 middle(plan.width() / 2, plan.depth() / 2, eye_height);
  const Vec3 away = -heading;
  double distance = 3 * (plan.width() + plan.height);
  for (int step = 0; step < 30; ++step) {
    const Vec3 eye = middle + distance * away;
    camera.pose = Pose::lookingAt(eye, eye + heading);
    const Box2 bounds = boundsIn(camera, plan);
    heading = camera.rayThrough(bounds.center());
    distance *= std::sqrt(bounds.sizes().cwiseQuotient(size).maxCoeff() / filled);
  }
  return camera;
}

}  // namespace

Box2 Plan::span(double bottom, double top) const {
  return rectangle(-halfSpan(), bottom, halfSpan(), top);
}

std::vector<Vec2> Plan::outline() const {
  return {{0, 0}, {width(), 0}, {width(), depth()}, {0, depth()}, {0, 0}};
}

std::vector<Bay> Plan::bays() const {
  std::vector<Bay> result;
  forEachWall(*this, [&](const Frame& wall, int count) {
    for (int index = 0; index < count; ++index) {
      result.push_back({wall});
      result.back().frame.origin = wall.toWorld({pier / 2 + (index + 0.5) * bay, 0});
    }
  });
  result.at(front_bays / 2).entrance = true;
  return result;
}

void addPiers(Scene& scene, const Plan& plan, const Course& course, MaterialId material,
              double spread) {
  const double back = -std::min(plan.pier, 0.3);
  forEachWall(plan, [&](const Frame& wall, int count) {
    for (int index = 0; index <= count; ++index) {
      const double left = index * plan.bay - (index == 0 ? course.proud : spread);
      const double right = index * plan.bay + plan.pier + (index == count ? course.proud : spread);
      addBox(scene, wall, rectangle(left, course.bottom, right, course.top), back, course.proud,
             material);
    }
  });
}

void addBand(Scene& scene, const Plan& plan, const Course& course, MaterialId material) {
  constexpr double back = -0.3;
  const auto [bottom, top, proud] = course;
  addMoulding(scene, plan.outline(), {{back, bottom}, {proud, bottom}, {proud, top}, {back, top}},
              material);
}

std::vector<BoxBuilding> boxBuildings() {
  return {classicalPalace(), concreteOffice(), curtainWallOffice(), timberFrameHouse()};
}

std::vector<Shot> shotsOf(const Plan& plan) {
  std::vector<Shot> result;
  for (const auto& [azimuth, exposure] : {std::pair(1.5, 1.0), {-50.0, 0.95}, {33.0, 1.05}}) {
    result.push_back(
        {fmt::format("{:02}.jpg", result.size() + 1), framing(plan, radians(azimuth)), exposure});
  }
  return result;
}

Scene sceneOf(const BoxBuilding& building) {
  // The sun lights the front and the left alike, so that cells from both can stand side by side.
  Scene scene{.sky = {.towards_sun = Vec3(-0.57, -0.62, 0.54).normalized(),
                      .cloud_cover = 0.42,
                      .seed = 21}};
  Random random(1);
  building.build(scene, random);
  const Box2 footprint = rectangle(0, 0, building.plan.width(), building.plan.depth());
  const Frame ground;
  addPanel(scene, ground, inset(footprint, -400), lawn_level, scene.add(lawn()));
  addBox(scene, ground, inset(footprint, -30), lawn_level, 0, scene.add(flagstones()));
  addPanel(scene, ground, inset(footprint, 0.2), building.plan.height - 0.05, scene.add(gravel()));
  addWoodland(scene, footprint.center(), random);
  return scene;
}

}  // namespace mullion::synthetic
