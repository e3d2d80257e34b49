#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/vectors.h"
#include "core/image/image.h"

namespace mullion::calibrate {

/// Where a photo shows sky or greenery, coarsely and by colour. Neither belongs to a building, and
/// both have edges and features that mislead.
struct Surroundings {
  enum class Kind : std::uint8_t { solid, sky, plant };

  int width = 0;
  int height = 0;
  /// Rows from the top.
  std::vector<Kind> kinds;

  /// `place` runs from (0, 0) to (1, 1). Solid outside, and if nothing is known.
  Kind at(const Vec2& place) const;
};

/// Sky is any light, smooth, blue or white region that reaches the photo's top.
Surroundings surroundingsOf(const Image& picture);

/// Without the short segments that lie wholly in sky or greenery.
std::vector<Segment2> builtSegments(std::vector<Segment2> segments,
                                    const Surroundings& surroundings, const Vec2& photo_size);

}  // namespace mullion::calibrate
