#pragma once

#include <array>
#include <vector>

#include "core/image/image.h"

namespace mullion::facade {

struct QuiltSource {
  const Image* image = nullptr;
  /// The x and y at which a patch's top left corner may lie.
  std::vector<std::array<int, 2>> corners;
  /// How far a patch may move from each corner, across and down.
  std::array<int, 2> play{};
};

/// Efros and Freeman's image quilting, on a torus: `counts` patches across and down, each chosen
/// to match those that it overlaps and joined to them where they differ least. The result repeats
/// without a seam along each axis with a count above one. Patches lie a whole number of the
/// sources' courses apart, if they have any. From 0 to 1, `weathering` lets the tone drift over
/// that part of the sources' range.
Image quilt(const std::vector<QuiltSource>& sources, std::array<int, 2> patch_size,
            std::array<int, 2> counts, double weathering = 1);

}  // namespace mullion::facade
