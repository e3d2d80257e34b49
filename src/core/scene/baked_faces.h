#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/grammar/shape.h"
#include "core/image/image.h"

namespace mullion::inline core {

constexpr double finest_baked_pixels_per_m = 16;

/// A terminal as it looks from afar: for each variant, its picture at the finest scale and at each
/// half of that.
struct Swatch {
  std::vector<std::vector<Image>> variants;

  /// `rgb` is from 0 to 1.
  static Swatch plain(const Vec3& rgb);
  static Swatch of(const Terminal& terminal);
};

std::vector<Swatch> swatchesOf(const std::vector<Terminal>& terminals);

/// A building from afar: one picture for all its faces, and only its boldest relief. What it costs
/// to draw does not grow with its cells.
struct BakedFaces {
  Image picture;
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  /// For each vertex.
  std::vector<std::uint32_t> faces;
};

/// Whether it has instances, and all are on faces.
bool canBakeFaces(const Elements& elements);

/// There is a swatch for each terminal. The picture is coarser if it would be too large.
BakedFaces bakeFaces(const Elements& elements, const std::vector<Swatch>& swatches,
                     double pixels_per_m);

}  // namespace mullion::inline core
