#pragma once

#include "document/tower.h"

namespace mullion::aerial {

/// Makes a footprint of either winding rectilinear. One with a side far from both axes becomes its
/// bounding box, and `warnings` says so. Throws Error if it crosses itself or has no area.
Lot lotOf(Ring footprint, std::vector<std::string>& warnings);

/// The lot's footprint, in world coordinates.
Ring footprintOf(const Lot& lot);

}  // namespace mullion::aerial
