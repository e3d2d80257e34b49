#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Estimates the relief of each group that has none typed, from the parallax between the photos
/// of its members and relative to the wall around them. A group that no two photos show from
/// different sides stays flat. Samples of a fixed size get the offsets that bring them in register.
void estimateRelief(std::vector<GroupSamples>& groups, const DividedBuilding& building,
                    const std::vector<SourcePhoto>& photos, const Progress& progress);

}  // namespace mullion::facade
