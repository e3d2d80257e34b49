#pragma once

#include <vector>

#include "core/massing/solid.h"

namespace mullion::inline core {

/// Whether some slope of a roof begins right at the top of a wall.
bool endsFlush(const Solid& roof, const std::vector<Solid>& solids);

/// Moves the foot of each such slope out by `reach_m`. The ridges stay where they are.
std::vector<Solid> withEaves(const std::vector<Solid>& solids, double reach_m);

}  // namespace mullion::inline core
