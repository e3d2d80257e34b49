#pragma once

#include <optional>
#include <vector>

#include "core/geometry/camera.h"

// Two-view geometry and camera resection, by RANSAC over minimal samples. A ray is a point in
// normalised camera coordinates, the x and y of (x, y, 1), and tolerances are in the same unit.

namespace mullion::sfm {

struct RayPairs {
  std::vector<Vec2> first;
  std::vector<Vec2> second;
};

/// The distance of a pair from the epipolar constraint `second' * fundamental * first = 0`.
double epipolarError(const Mat3& fundamental, const Vec2& first, const Vec2& second);

/// The essential matrix of two known cameras.
Mat3 essentialOf(const Pose& first, const Pose& second);

/// The fundamental matrix, which is valid even if the assumed focal lengths are wrong.
std::optional<Mat3> fitFundamental(const RayPairs& rays, double tolerance);

/// Candidate poses of the second camera, a unit from the first, which is at the origin. They come
/// from the essential matrix and from a homography, since a flat wall allows two.
std::vector<Pose> relativePoses(const RayPairs& rays, double tolerance);

/// Whether a rotation with no translation, under any usual lens, explains most of the pairs.
bool isPureRotation(const RayPairs& rays, double tolerance);

struct Resection {
  Pose pose;
  std::vector<std::size_t> inliers;
};

/// Absolute pose, by P3P in RANSAC: the pose that sees most of the points along their rays.
Resection resect(const std::vector<Vec3>& points, const std::vector<Vec2>& rays, double tolerance);

}  // namespace mullion::sfm
