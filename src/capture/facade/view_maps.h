#pragma once

#include <cstddef>
#include <vector>

#include "capture/facade/samples.h"

namespace mullion::facade {

struct ViewMap {
  std::size_t member = 0;
  /// The indices of the samples that stand for it, the best first.
  std::vector<std::size_t> samples;
};

/// The group's good samples are gone through in the order of the papers' fitness (the member
/// itself, then likeness of size, of corners, image size, and normal), taking each that looks from
/// a new direction. A member that has only flawed samples comes late and begins with another's
/// best, so that it shows in its own place and is not repeated elsewhere.
std::vector<ViewMap> buildViewMaps(const GroupSamples& group, const DividedBuilding& building);

}  // namespace mullion::facade
