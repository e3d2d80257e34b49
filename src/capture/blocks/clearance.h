#pragma once

#include <array>
#include <vector>

#include "capture/sfm/reconstruction.h"

namespace mullion::blocks {

/// Free-space carving on a plan grid: the height of the lowest camera ray, to a point or to the
/// sky, over each cell. Nothing that stands in a cell is higher.
class Clearance {
 public:
  static constexpr double step = 0.4;

  /// Rays below `floor` are left out: they pass through doors and arcades.
  Clearance(const sfm::Reconstruction& scene, const Box2& area, double floor);

  /// Infinity where nothing is known.
  double at(const Vec2& place) const;

 private:
  void addRay(const Vec3& from, const Vec3& to);
  void addSky(const sfm::Reconstruction& scene, std::size_t view);

  Box3 box_;
  int width_;
  /// The three lowest rays of each cell, as one or two may lead to false points.
  std::vector<std::array<float, 3>> lowest_;
};

}  // namespace mullion::blocks
