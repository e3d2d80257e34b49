#pragma once

#include <span>
#include <vector>

#include "core/grammar/spacing.h"
#include "core/massing/faces.h"

namespace mullion::inline core {

/// The floors of one wall, measured from its foot. They stand at the `levels` of the basis block,
/// so that they line up all round; the fixed parts at the pattern's end (the roof's trim) come
/// down to the wall's own top. Where less than `least_scale` of a floor fits, the placement's slot
/// is `slots.size()`.
void spaceWallFloors(std::span<const Slot> slots, std::span<const Placement> levels,
                     const Face& wall, double least_scale, std::vector<Placement>& placements);

}  // namespace mullion::inline core
