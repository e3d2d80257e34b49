#pragma once

#include <vector>

#include "core/massing/faces.h"

namespace mullion::inline core {

/// Stacks the floors' contours into upright rectangles, each with its frame, size and corners.
/// Where a lower block joins a taller one, the taller's wall is cut from bottom to top.
std::vector<Face> stackWalls(const std::vector<Solid>& solids);

}  // namespace mullion::inline core
