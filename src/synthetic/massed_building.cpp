#include "synthetic/massed_building.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/vegetation.h"

namespace mullion::synthetic {
namespace {

constexpr double storey_m = MassedBuilding::storey_height;

Wing wing(double left, double front, double right, double back, int storeys, double rise = 0) {
  return {{{left, front}, {right, front}, {right, back}, {left, back}}, storeys, rise};
}

Vec3 at(const Vec2& place, double z) {
  return {place.x(), place.y(), z};
}

/// Coursed stone of many tones. Each wall has its own.
Material rubble(std::uint64_t seed) {
  return {[seed](const SurfacePoint& point) {
    constexpr double course_height = 0.3;
    const auto course = static_cast<std::int64_t>(std::floor(point.v / course_height));
    Random row(seed + scramble(course));
    const double length = row.uniform(0.35, 0.7);
    const auto block = static_cast<std::int64_t>(std::floor(point.u / length + row.uniform()));
    Random stone(row.bits() + scramble(block));
    return Surface{stone.uniform(0.7, 1.25) * Rgb(0.42, 0.36, 0.27)};
  }};
}

void addFacade(Scene& scene, const MassedBuilding& building, const Segment2& foot, int storeys,
               MaterialId trim, Random& random) {
  constexpr double usual_bay = 3;
  const Frame wall = wallFrame(foot.from, foot.to);
  const double length = (foot.to - foot.from).norm();
  const int bays = std::max(1, static_cast<int>(length / usual_bay));
  std::vector<Box2> openings;
  for (int i = 0; i < bays * storeys; ++i) {
    const int floor = i / bays;
    const Vec2 sill((i % bays + 0.5) * length / bays, floor * storey_m + 0.9);
    if (!building.contains(pointIn(wall, sill.x(), sill.y(), 0.3))) {
      openings.push_back(rectangle(sill.x() - 0.6, sill.y(), sill.x() + 0.6, sill.y() + 1.7));
      addSashWindow(scene, wall, openings.back(), 0.12, 4, random);
      addBox(scene, wall, rectangle(sill.x() - 0.7, sill.y() - 0.12, sill.x() + 0.7, sill.y()), 0,
             0.07, trim);
    }
  }
  addWall(scene, wall, rectangle(0, 0, length, storeys * storey_m), openings, 0.2,
          scene.add(rubble(random.bits())));
  addBox(scene, wall, rectangle(-0.1, storeys * storey_m - 0.25, length + 0.1, storeys * storey_m),
         0, 0.1, trim);
}

void addRoof(Scene& scene, const Wing& part, Random& random) {
  const double eaves = part.storeys * storey_m;
  std::vector<Vec3> corners;
  for (const Vec2& corner : part.outline) {
    corners.push_back(at(corner, eaves));
  }
  if (part.rise == 0) {
    scene.addPolygon(corners, scene.add(flagstones()));
    return;
  }
  const Vec3 left = (corners[0] + corners[3]) / 2 + Vec3(0, 0, part.rise);
  const Vec3 right = (corners[1] + corners[2]) / 2 + Vec3(0, 0, part.rise);
  const MaterialId tiles = scene.add(clayTiles());
  scene.addPolygon({corners[0], corners[1], right, left}, tiles);
  scene.addPolygon({corners[2], corners[3], left, right}, tiles);
  scene.addPolygon({corners[1], corners[2], right}, scene.add(rubble(random.bits())));
  scene.addPolygon({corners[3], corners[0], left}, scene.add(rubble(random.bits())));
}

}  // namespace

bool MassedBuilding::contains(const Vec3& point) const {
  return point.z() > 0 && std::ranges::any_of(wings, [&](const Wing& part) {
           const Vec2 across = part.outline.back() - part.outline.front();
           const double share =
               across.dot(point.head<2>() - part.outline[0]) / across.squaredNorm();
           return point.z() < part.storeys * storey_m + part.rise * (1 - std::abs(2 * share - 1)) &&
                  mullion::contains({part.outline}, point.head<2>());
         });
}

Box3 MassedBuilding::bounds() const {
  Box3 box;
  for (const Wing& part : wings) {
    for (const Vec2& corner : part.outline) {
      box.extend(at(corner, 0)).extend(at(corner, part.storeys * storey_m + part.rise));
    }
  }
  return box;
}

std::vector<MassedBuilding> massedBuildings() {
  return {
      {"box", {wing(-11, -6, 11, 6, 3, 4)}},
      {"L", {wing(-13, 1, 13, 10, 3), wing(-13, -10, -3, 1, 3)}},
      {"U", {wing(-15, 1, 15, 10, 3), wing(-15, -10, -7, 1, 3), wing(7, -10, 15, 1, 3)}},
      {"courtyard",
       {wing(-16, -14, 16, -7, 3), wing(-16, 7, 16, 14, 3), wing(-16, -7, -9, 7, 3),
        wing(9, -7, 16, 7, 3)},
       26},
      {"tower", {wing(-14, -10, 14, 10, 2), wing(-4, -5, 8, 6, 7)}},
      {"skewed", {{{{-13, -7}, {13, -7}, {8, 9}, {-10, 5}}, 4}}},
  };
}

MassedBuilding massedBuilding(const std::string& name) {
  const std::vector<MassedBuilding> all = massedBuildings();
  const auto found = std::ranges::find(all, name, &MassedBuilding::name);
  if (found == all.end()) {
    fail("there is no generated building '{}'", name);
  }
  return *found;
}

Scene sceneOf(const MassedBuilding& building) {
  constexpr int trees = 5;
  Scene scene{.sky = {.towards_sun = Vec3(-0.4, -0.45, 0.8).normalized(), .seed = 5}};
  Random random(3);

  const MaterialId trim = scene.add(mottled({0.55, 0.53, 0.48}, 0.3));
  for (const Wing& part : building.wings) {
    for (std::size_t i = 0; i < part.outline.size(); ++i) {
      addFacade(scene, building, {part.outline[i], part.outline[(i + 1) % part.outline.size()]},
                part.storeys, trim, random);
    }
    addRoof(scene, part, random);
  }
  const Box2 footprint(building.bounds().min().head<2>(), building.bounds().max().head<2>());
  addPanel(scene, {}, inset(footprint, -400), lawn_level, scene.add(lawn()));
  addBox(scene, {}, inset(footprint, -12), lawn_level, 0, scene.add(flagstones()));
  for (int i = 0; i < 2 * trees; ++i) {
    const double angle = radians(180.0 / trees * (i + random.uniform(0, 0.6)));
    const Vec2 way(std::cos(angle), std::sin(angle));
    const double edge = (footprint.sizes() / 2).cwiseQuotient(way.cwiseAbs()).minCoeff();
    if (i % 2 == 0) {
      addTree(scene, {(edge + 4.5) * way, random.uniform(6, 9), 2.2, {0.085, 0.15, 0.03}, 0.3},
              random);
    } else {
      addBush(scene, {(edge + 2) * way, 1.8, 1.4, {0.06, 0.12, 0.03}, 0.2}, random);
    }
  }
  return scene;
}

std::vector<Shot> walkRound(const MassedBuilding& building, int count, int width_px,
                            double arc_degrees) {
  const Vec3 size = building.bounds().sizes();
  const double distance = std::max(1.05 * size.head<2>().norm(), 1.9 * size.z());
  Lens lens = Lens::ideal(width_px, width_px * 3 / 4, 0.9 * width_px);
  lens.k1 = -0.06;
  Random random(count);
  std::vector<Shot> shots;
  for (int i = 0; i < count; ++i) {
    const double angle = radians(-40 + arc_degrees * (i + random.uniform(-0.15, 0.15)) / count);
    const Vec2 place =
        distance * random.uniform(0.94, 1.08) * Vec2(std::sin(angle), -std::cos(angle));
    const Vec3 eye = at(place, building.eye_height * random.uniform(0.95, 1.05));
    const Vec3 target{random.uniform(-1, 1), random.uniform(-1, 1), 0.42 * size.z()};
    shots.push_back({fmt::format("{:03}.jpg", i),
                     {lens, Pose::lookingAt(eye, target)},
                     random.uniform(0.9, 1.15)});
  }
  return shots;
}

}  // namespace mullion::synthetic
