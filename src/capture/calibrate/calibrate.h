#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/camera.h"

namespace mullion::calibrate {

/// What one photo's straight edges tell of its camera.
struct Calibration {
  /// With the principal point in the middle, and a rough k1.
  Lens lens;
  /// The standard deviation of the focal length, relative to its value, from the edges alone.
  double focal_deviation = 0;
  /// The world's z is up, and its x runs to the right along the wall that faces the camera most.
  Mat3 camera_from_world = Mat3::Identity();
  /// How many edges run along the world's x, y and z.
  std::array<int, 3> edges{};
  /// Whole sentences, on what the edges leave open.
  std::vector<std::string> assumptions;

  /// The line a x + b y + c = 0, in pixels, with b positive.
  Vec3 horizon() const;
  /// Where lines along an axis of the world meet, in homogeneous pixels. The last coordinate is
  /// zero if they stay parallel.
  Vec3 vanishingPoint(int axis) const;
};

/// Calibration from vanishing points, under the Manhattan-world assumption: finds three orthogonal
/// directions, and the focal length, that explain most of the segments, which are in pixels and
/// longest first. Nothing unless at least two of the directions have clearly more segments than
/// chance gives.
std::optional<Calibration> calibrate(const std::vector<Segment2>& segments, int width, int height,
                                     std::optional<double> focal_hint_px = std::nullopt);

}  // namespace mullion::calibrate
