#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/grammar/terminal.h"
#include "core/image/image.h"

namespace mullion::facade {

/// A sample averaged over patches of about a brick's size, to compare colours without texture.
struct Thumbnail {
  static constexpr double patch_m = 0.12;

  int width = 0;
  int height = 0;
  /// sRGB from 0 to 255, row by row; nothing where the sample cannot be trusted.
  std::vector<std::optional<Vec3>> colours;
  /// Not 0 where a patch shows what must not be repeated: an occluder, a cast shadow, a pipe.
  std::vector<std::uint8_t> foreign;

  /// A key that is equal for those patches of a group that should look alike. Along an axis where
  /// the group's size varies, all places are equivalent.
  int placeOf(int index, Sizing sizing) const {
    const int row = variesAlong(sizing, 1) ? 0 : index / width;
    return variesAlong(sizing, 0) ? row : row * width + index % width;
  }
};

/// Averages only the pixels where `mask` is set.
Thumbnail thumbnailOf(const Image& image, const std::vector<std::uint8_t>& mask,
                      double pixels_per_m);

/// The median of each channel. `colours` must not be empty.
Vec3 medianColour(const std::vector<Vec3>& colours);

}  // namespace mullion::facade
