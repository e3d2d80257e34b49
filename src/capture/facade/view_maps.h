#pragma once

#include <cstddef>
#include <vector>

#include "capture/facade/samples.h"

namespace mullion::facade {

struct ViewMap {
  std::size_t member = 0;
  /// The indices of the samples that texture the member, the best first.
  std::vector<std::size_t> samples;
};

/// Chooses each member's views for view-dependent texturing. The group's good samples are ranked by
/// the papers' fitness (the member itself, then likeness of size, of corners, image size, and
/// normal), and each that looks from a new direction is taken. A member that has only flawed
/// samples comes late and begins with another member's best, so that it shows in its own place and
/// is not repeated elsewhere.
std::vector<ViewMap> buildViewMaps(const GroupSamples& group, const DividedBuilding& building);

}  // namespace mullion::facade
