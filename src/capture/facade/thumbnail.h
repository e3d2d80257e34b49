#pragma once

#include <optional>
#include <vector>

#include "capture/facade/samples.h"

namespace mullion {

/// A sample averaged over patches larger than a brick, to compare colours without texture.
struct Thumbnail {
  int width = 0;
  int height = 0;
  /// sRGB from 0 to 255, row by row; nothing where the sample cannot be trusted.
  std::vector<std::optional<Vec3>> colours;
};

Thumbnail thumbnailOf(const Sample& sample, const GroupSamples& group);

/// The median of each channel. There must be a colour.
Vec3 medianOf(const std::vector<Vec3>& colours);

}  // namespace mullion
