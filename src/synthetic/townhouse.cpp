#include "synthetic/townhouse.h"

#include <fmt/core.h>

#include <cmath>

#include "synthetic/shapes.h"
#include "synthetic/townhouse_parts.h"

namespace mullion::synthetic::townhouse {
namespace {

Wall wallBetween(const std::string& name, const Vec2& left, const Vec2& right, bool has_door) {
  Wall wall{name, wallFrame(left, right), (right - left).norm()};
  const int columns = static_cast<int>(std::lround(wall.width / bay)) - 1;
  for (const Storey& storey : storeys) {
    for (int column = 0; column < columns; ++column) {
      const double x = (column + 1) * bay;
      if (has_door && column == columns / 2 && storey.window_bottom < door_top) {
        wall.doors.push_back(
            rectangle(x - door_width / 2, door_bottom, x + door_width / 2, door_top));
      } else {
        wall.windows.push_back(rectangle(x - window_width / 2, storey.window_bottom,
                                         x + window_width / 2, storey.window_top));
      }
    }
  }
  return wall;
}

struct Viewpoint {
  Vec3 eye;
  Vec3 target;
  /// A hand never holds a camera quite level.
  double roll_degrees = 0;
  double exposure = 1;
};

}  // namespace

std::vector<Vec2> footprint() {
  constexpr double wing_left = main_width - wing_width;
  constexpr double wing_end = main_depth + wing_depth;
  return {{0, 0},
          {main_width, 0},
          {main_width, wing_end},
          {wing_left, wing_end},
          {wing_left, main_depth},
          {0, main_depth}};
}

std::vector<Wall> walls() {
  const std::array names = {"front", "right", "wing_back", "wing_side", "back", "left"};
  const std::vector<Vec2> corners = footprint();
  std::vector<Wall> result;
  result.reserve(corners.size());
  for (std::size_t side = 0; side < corners.size(); ++side) {
    result.push_back(
        wallBetween(names[side], corners[side], corners[(side + 1) % corners.size()], side == 0));
  }
  return result;
}

std::vector<Shot> shots() {
  const std::vector<Viewpoint> viewpoints = {{{16.5, -24.5, 1.65}, {9.2, 0, 6.6}, 0.5, 0.9},
                                             {{8.2, -20.5, 1.6}, {9, 0, 6.3}, -0.3, 1.1},
                                             {{-5.5, -20.5, 1.7}, {7.4, 1, 6.3}, 0.4, 1.0},
                                             {{-18, -17, 1.62}, {5.5, 3, 6.6}, -0.6, 0.8},
                                             {{-21.5, 1.5, 1.68}, {0, 6.3, 6.3}, 0.7, 0.95},
                                             {{-16, 22, 1.6}, {6, 9, 6.4}, -0.4, 1.15},
                                             {{-5.5, 31, 1.72}, {8.5, 11.5, 6.4}, 0.3, 1.35},
                                             {{13.5, 37, 1.64}, {10.5, 14, 6.5}, -0.5, 1.55}};
  Lens lens = Lens::ideal(1600, 1200, 1400);
  lens.k1 = -0.09;
  std::vector<Shot> result;
  for (const Viewpoint& view : viewpoints) {
    Pose pose = Pose::lookingAt(view.eye, view.target);
    pose.camera_from_world =
        Eigen::AngleAxisd(radians(view.roll_degrees), Vec3::UnitZ()) * pose.camera_from_world;
    result.push_back({fmt::format("{:02}.jpg", result.size() + 1), {lens, pose}, view.exposure});
  }
  return result;
}

Scene scene() {
  Scene result{.sky = {.towards_sun = Vec3(-0.56, -0.58, 0.59).normalized(),
                       .cloud_cover = 0.52,
                       .seed = 21}};
  addHouse(result);
  addGarden(result);
  return result;
}

}  // namespace mullion::synthetic::townhouse
