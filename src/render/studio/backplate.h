#pragma once

#include <cstdint>
#include <vector>

#include "document/document.h"
#include "mullion/progress.h"
#include "render/gl/surfaces.h"

namespace mullion::studio {

/// A photo, made ready for a changed building to be drawn into it.
struct Backplate {
  /// At the size of the pictures.
  Camera camera;
  Image photo;
  /// The photo with its building taken out, and what lay behind it made up.
  Image cleared;
  /// For each pixel, from 0 to 255: how much of it stands in front of the building.
  std::vector<std::uint8_t> foreground;
  /// The colour transform from a style's colours to the photo's.
  gl::Tint tint;

  Backplate resized(int width, int height) const;
  /// The backplate with a building composited in. `cutout` must be rendered through `camera`.
  Image with(const gl::Cutout& cutout) const;
};

/// The largest size of the lens's shape that fits in this one.
std::array<int, 2> sizeWithin(const Lens& lens, int width, int height);

/// The backplate of a solved photo, at the largest size that fits in the one given. It makes an
/// OpenGL context of its own. Throws Error if the photo cannot be read.
Backplate makeBackplate(const Document& document, std::size_t photo, int width, int height,
                        const Progress& progress = {});

}  // namespace mullion::studio
