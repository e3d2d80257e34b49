#pragma once

#include "document/tower.h"

namespace mullion::aerial {

/// Squares a footprint of either winding. One with a side far from square becomes the box round
/// it, and `warnings` says so. Throws Error if it crosses itself or has no area.
Lot lotOf(Ring footprint, std::vector<std::string>& warnings);

/// In the world.
Ring footprintOf(const Lot& lot);

}  // namespace mullion::aerial
