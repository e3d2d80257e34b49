#pragma once

#include <optional>
#include <vector>

#include "core/geometry/camera.h"

// Robust fits to few points at a time. A ray is the x and y of (x, y, 1) in a camera's frame, and
// tolerances are in the same unit.

namespace mullion::sfm {

struct RayPairs {
  std::vector<Vec2> first;
  std::vector<Vec2> second;
};

/// How far a pair is from `second' * fundamental * first = 0`.
double epipolarError(const Mat3& fundamental, const Vec2& first, const Vec2& second);

/// That of two known cameras.
Mat3 essentialOf(const Pose& first, const Pose& second);

/// It holds whatever the focal lengths truly are.
std::optional<Mat3> fitFundamental(const RayPairs& rays, double tolerance);

/// Poses that the second camera may have, a unit from the first, which is at the origin. A flat
/// wall allows two.
std::vector<Pose> relativePoses(const RayPairs& rays, double tolerance);

/// Whether turning the camera on the spot, with any usual lens, explains most of the pairs.
bool isPureRotation(const RayPairs& rays, double tolerance);

struct Resection {
  Pose pose;
  std::vector<std::size_t> inliers;
};

/// The pose that sees most of the points along their rays.
Resection resect(const std::vector<Vec3>& points, const std::vector<Vec2>& rays, double tolerance);

}  // namespace mullion::sfm
