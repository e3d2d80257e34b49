#pragma once

#include <array>
#include <optional>
#include <vector>

#include "capture/facade/material.h"

namespace mullion::facade {

/// Tints the rims of a fixed group's pictures to meet the materials that usually lie beside them.
/// Only what is of about that colour already changes, so a frame keeps its own.
class BorderMatcher {
 public:
  /// `materials` has one for each of the building's groups that has any.
  BorderMatcher(const GroupSamples& group, const DividedBuilding& building,
                const std::vector<std::optional<WallTexture>>& materials);

  Image matched(Image picture) const;

 private:
  double pixels_per_m_;
  /// For the left, right, top and bottom: the neighbour's colours along it. Empty if unknown.
  std::array<Image, 4> neighbours_;
};

}  // namespace mullion::facade
