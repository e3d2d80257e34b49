#pragma once

#include <vector>

#include "core/geometry/polygon.h"

namespace mullion::inline core {

/// Of each ring in turn, from its first corner.
std::vector<Segment2> sidesOf(const Region& region);

/// Not if they only touch.
bool crosses(const Segment2& one, const Segment2& other);

}  // namespace mullion::inline core
