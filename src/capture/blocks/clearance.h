#pragma once

#include <array>
#include <vector>

#include "capture/sfm/reconstruction.h"

namespace mullion::blocks {

/// A plan of how low cameras have looked through each place, to a point or to the sky. Nothing
/// that stands there is higher.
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
  /// The three lowest of each place, as one or two may lead to false points.
  std::vector<std::array<float, 3>> lowest_;
};

}  // namespace mullion::blocks
