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
  /// One standard deviation, as a part of the focal length, from the edges alone.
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

/// Finds three square directions, and the focal length, that explain most of the segments, which
/// are in pixels and longest first. Nothing unless clearly more of them than by chance run along
/// at least two of the directions.
std::optional<Calibration> calibrate(const std::vector<Segment2>& segments, int width, int height,
                                     std::optional<double> focal_hint_px = std::nullopt);

}  // namespace mullion::calibrate
