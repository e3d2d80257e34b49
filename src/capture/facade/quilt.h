#pragma once

#include <array>
#include <vector>

#include "core/image/image.h"

namespace mullion {

struct QuiltSource {
  Image image;
  /// The x and y at which a patch's top left corner may lie.
  std::vector<std::array<int, 2>> corners;
};

/// Efros and Freeman's image quilting, on a torus: `counts` patches across and down, each chosen
/// to match those that it overlaps and joined to them where they differ least. The result repeats
/// without a seam along each axis with a count above one.
Image quilt(const std::vector<QuiltSource>& sources, std::array<int, 2> patch_size,
            std::array<int, 2> counts);

}  // namespace mullion
