#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/polygon.h"
#include "render/gl/surfaces.h"

namespace mullion::studio {

/// The building as a photo should show it, were nothing in the way.
struct Expected {
  Image colour;
  /// For each pixel, as in a SurfaceMap.
  std::vector<std::uint32_t> ids;
  /// By id.
  std::vector<Vec3> normals;
  double pixels_per_m = 1;
};

/// The masks have a byte for each pixel, from 0 to 255.
struct PhotoParts {
  std::vector<std::uint8_t> foreground;
  /// The visible building, with a margin and whatever stands on its roof.
  std::vector<std::uint8_t> building;
  std::vector<std::uint8_t> sky;
  gl::Tint tint;
};

/// Segments a photo into foreground, building and sky. A region that differs from the expected
/// building and reaches its outline is foreground, and is followed beyond the outline by its
/// colour. `outlined` is known foreground, in the photo's unit square.
PhotoParts separate(const Image& image, const Expected& expected, const std::vector<Ring>& outlined,
                    double horizon_row);

}  // namespace mullion::studio
