#include "core/massing/walls.h"

#include <algorithm>

namespace mullion {
namespace {

constexpr double same_place_m = 0.002;

/// A contour's face over the heights at which that contour holds.
struct Panel {
  Box2 box;
  double left_turn_radians = 0;
  double right_turn_radians = 0;
};

struct WallPlane {
  Frame frame;
  /// From the lowest up.
  std::vector<Panel> panels;
};

Vec3 at(const Vec2& point, double z) {
  return {point.x(), point.y(), z};
}

std::vector<double> levelsOf(const std::vector<Solid>& solids) {
  std::vector<double> levels;
  for (const Solid& solid : solids) {
    if (hasFloors(solid)) {
      levels.push_back(solid.bounds().min().z());
      levels.push_back(solid.bounds().max().z());
    }
  }
  std::ranges::sort(levels);
  const auto repeats =
      std::ranges::unique(levels, [](double a, double b) { return b - a < same_place_m / 4; });
  levels.erase(repeats.begin(), repeats.end());
  return levels;
}

WallPlane& planeThrough(const Segment2& edge, std::vector<WallPlane>& planes) {
  const Vec3 along = at(edge.to - edge.from, 0).normalized();
  const auto found = std::ranges::find_if(planes, [&](const WallPlane& plane) {
    return plane.frame.x.dot(along) > 0.99 &&
           std::abs(plane.frame.heightOf(at(edge.from, 0))) < same_place_m &&
           std::abs(plane.frame.heightOf(at(edge.to, 0))) < same_place_m;
  });
  if (found != planes.end()) {
    return *found;
  }
  return planes.emplace_back(
      WallPlane{{at(edge.from, 0), along, Vec3::UnitZ(), along.cross(Vec3::UnitZ())}});
}

Face wallOf(const WallPlane& plane, const Box2& box) {
  Face wall{.frame = plane.frame, .size = box.sizes()};
  wall.frame.origin = plane.frame.toWorld(box.min());
  // The lowest corner holds for the whole height. Where there is none, the wall goes on flat.
  for (std::size_t i = plane.panels.size(); i-- > 0;) {
    const Panel& panel = plane.panels[i];
    const double middle = panel.box.center().y();
    if (middle < box.min().y() || middle > box.max().y()) {
      continue;
    }
    if (std::abs(panel.box.min().x() - box.min().x()) < same_place_m) {
      wall.left_turn_radians = panel.left_turn_radians;
    }
    if (std::abs(panel.box.max().x() - box.max().x()) < same_place_m) {
      wall.right_turn_radians = panel.right_turn_radians;
    }
  }
  return wall;
}

}  // namespace

std::vector<Face> stackWalls(const std::vector<Solid>& solids) {
  const std::vector<double> levels = levelsOf(solids);
  std::vector<WallPlane> planes;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    for (const Contour& contour : floorContours(solids, (levels[i - 1] + levels[i]) / 2)) {
      for (const ContourFace& face : contour) {
        WallPlane& plane = planeThrough(face.edge, planes);
        plane.panels.push_back({Box2(plane.frame.toPlane(at(face.edge.from, levels[i - 1])),
                                     plane.frame.toPlane(at(face.edge.to, levels[i]))),
                                face.left_turn_radians, face.right_turn_radians});
      }
    }
  }
  std::vector<Face> walls;
  for (const WallPlane& plane : planes) {
    Region region;
    for (const Panel& panel : plane.panels) {
      region.push_back(ringOf(panel.box));
    }
    for (const Ring& strip : trapezoids(region.size() > 1 ? unite(region) : region)) {
      walls.push_back(wallOf(plane, boundsOf({strip})));
    }
  }
  return walls;
}

}  // namespace mullion
