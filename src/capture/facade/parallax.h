#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Plane-sweep stereo: estimates the relief of each group that has none typed, from the photos of
/// its members and relative to the wall around them. A group that no two photos show from different
/// sides stays flat. Samples of a fixed size get the offsets that register them with each other.
void estimateRelief(std::vector<GroupSamples>& groups, const DividedBuilding& building,
                    const std::vector<SourcePhoto>& photos, const Progress& progress);

}  // namespace mullion::facade
