#pragma once

#include <array>
#include <optional>
#include <vector>

#include "capture/facade/material.h"

namespace mullion::facade {

/// Tints the borders of a fixed group's pictures to match the materials that usually lie beside
/// them. Only pixels that are already near that colour change, so a window's frame keeps its own.
class BorderMatcher {
 public:
  /// `materials` is indexed by the building's groups, and is empty where a group has none.
  BorderMatcher(const GroupSamples& group, const DividedBuilding& building,
                const std::vector<std::optional<WallTexture>>& materials);

  Image matched(Image picture) const;

 private:
  double pixels_per_m_;
  /// For the left, right, top and bottom: the neighbour's colours along it. Empty if unknown.
  std::array<Image, 4> neighbours_;
};

}  // namespace mullion::facade
