#include "core/massing/contours.h"

namespace mullion::inline core {
namespace {

/// A gentler turn reads as one wall, as between the facets of a cylinder.
constexpr double least_corner_radians = radians(20);

double turnAt(const Ring& ring, std::size_t index) {
  const Vec2& point = ring[index % ring.size()];
  const Vec2 before = point - ring[(index + ring.size() - 1) % ring.size()];
  const Vec2 after = ring[(index + 1) % ring.size()] - point;
  return std::atan2(cross(before, after), before.dot(after));
}

}  // namespace

Corner cornerOf(double turn_radians) {
  if (std::abs(turn_radians) < least_corner_radians) {
    return Corner::flat;
  }
  return turn_radians > 0 ? Corner::outer : Corner::inner;
}

bool hasFloors(const Solid& solid) {
  return !solid.plain && solid.faces.front().role == FaceRole::side;
}

Region planOf(const Solid& solid) {
  Region plan;
  for (const std::vector<int>& loop : solid.face("top").loops) {
    Ring& ring = plan.emplace_back();
    for (const int index : loop) {
      ring.emplace_back(solid.vertices[index].head<2>());
    }
  }
  return plan;
}

Region floorPlan(const std::vector<Solid>& solids, double z) {
  Region plans;
  for (const Solid& solid : solids) {
    const Box3 bounds = solid.bounds();
    if (hasFloors(solid) && bounds.min().z() <= z && z < bounds.max().z()) {
      const Region plan = planOf(solid);
      plans.insert(plans.end(), plan.begin(), plan.end());
    }
  }
  return unite(plans);
}

std::vector<Contour> contoursOf(const Region& plan) {
  std::vector<Contour> contours;
  for (const Ring& ring : plan) {
    Contour& contour = contours.emplace_back();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      contour.push_back(
          {{ring[i], ring[(i + 1) % ring.size()]}, turnAt(ring, i), turnAt(ring, i + 1)});
    }
  }
  return contours;
}

std::vector<Contour> floorContours(const std::vector<Solid>& solids, double z) {
  return contoursOf(floorPlan(solids, z));
}

}  // namespace mullion::inline core
