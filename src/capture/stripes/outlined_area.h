#pragma once

#include "core/geometry/polygon.h"
#include "core/image/image.h"

namespace mullion::stripes {

/// The pixels inside an outline, reduced to the one mix of the colour channels that varies most.
struct OutlinedArea {
  /// Throws Error if the outline has under three corners, crosses itself or misses the photo.
  OutlinedArea(const Image& photo, const Ring& corners);

  /// Interpolated, at a pixel of the photo.
  float valueAt(const Vec2& pixel) const;
  bool holds(const Vec2& pixel) const;

  /// Clipped to the photo.
  Ring outline;
  Eigen::Vector2i origin;
  /// By x, then y.
  Eigen::ArrayXXf values;
  Eigen::Array<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic> mask;
};

}  // namespace mullion::stripes
