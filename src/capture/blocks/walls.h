#pragma once

#include "capture/blocks/edge_maps.h"
#include "capture/blocks/site.h"

namespace mullion::blocks {

/// An upright plane that points lie on.
struct Wall {
  /// Outward.
  Vec2 normal = Vec2(0, -1);
  double offset = 0;
  /// Its ends, from left to right as seen from outside.
  double from = 0;
  double to = 0;
  /// How high its points go in each of equal columns; very low where it has none.
  std::vector<double> tops;
  double foot = 0;
  /// The number of its points.
  double support = 0;

  Vec2 along() const { return {-normal.y(), normal.x()}; }
  Vec2 at(double place, double out = 0) const { return place * along() + (offset + out) * normal; }
  Vec3 at(double place, double out, double z) const {
    const Vec2 plan = at(place, out);
    return {plan.x(), plan.y(), z};
  }
  Vec3 outward() const { return {normal.x(), normal.y(), 0}; }
  double length() const { return to - from; }
  double columnWidth() const { return length() / static_cast<double>(tops.size()); }
  double columnPlace(std::size_t column) const {
    return from + (static_cast<double>(column) + 0.5) * columnWidth();
  }
};

/// Vertical planes through the surfels, by sequential RANSAC; the best supported come first. Walls
/// that are nearly parallel or perpendicular are made exactly so.
std::vector<Wall> findWalls(const std::vector<Surfel>& surfels, const EdgeMaps& edges);

/// The height of the ground beside the walls.
double findGround(const sfm::Reconstruction& scene, const std::vector<Surfel>& surfels,
                  const std::vector<Wall>& walls, const EdgeMaps& edges);

/// The heights at which long stretches of wall end, rising. There is at least one.
std::vector<double> findLevels(const std::vector<Wall>& walls, double ground);

}  // namespace mullion::blocks
