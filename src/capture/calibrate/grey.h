#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/vectors.h"
#include "core/image/image.h"

namespace mullion::calibrate {

/// A picture's brightness: rows from the top, one byte a pixel.
struct Grey {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> values;
};

Grey greyOf(const Image& image);

/// Averages areas when shrinking, and interpolates when enlarging.
Grey withLongSide(const Grey& picture, int long_side);

/// Line segments by OpenCV's LSD, longest first, scaled to the pixels of a photo of `photo_size`.
/// They are detected at a long side of about `segments_long_side` pixels, or fewer.
std::vector<Segment2> findSegments(const Grey& picture, const Vec2& photo_size);

constexpr int segments_long_side = 1024;

}  // namespace mullion::calibrate
