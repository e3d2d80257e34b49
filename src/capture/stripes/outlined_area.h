#pragma once

#include "core/geometry/polygon.h"
#include "core/image/image.h"

namespace mullion::stripes {

/// What an outline holds, in the one mix of the colours that varies most.
struct OutlinedArea {
  /// Throws Error if the outline has under three corners, crosses itself or misses the photo.
  OutlinedArea(const Image& photo, const Ring& corners);

  /// Interpolated, at a pixel of the photo.
  float valueAt(const Vec2& pixel) const;
  bool holds(const Vec2& pixel) const;

  /// Cut to the photo.
  Ring outline;
  Eigen::Vector2i origin;
  /// By x, then y.
  Eigen::ArrayXXf values;
  Eigen::Array<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic> mask;
};

}  // namespace mullion::stripes
