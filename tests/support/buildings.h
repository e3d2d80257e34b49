#pragma once

#include <string>
#include <vector>

#include "core/base/random.h"
#include "core/elements/derive.h"

namespace mullion::test {

/// `position` is the middle of its base.
Block block(const std::string& name, const Vec3& size, const Vec3& position = Vec3::Zero(),
            BlockKind kind = BlockKind::box);

std::vector<Solid> solids(const std::vector<Block>& blocks);

/// One to five blocks with floors, on a coarse grid so that they often touch, overlap and share
/// planes, all turned by one angle; with `roofs`, some have one.
Massing randomMassing(Random& random, bool roofs);

/// Terminals with no pictures: `wall` and `trim` vary; `window` (which falls back to wall) and
/// `door` are fixed.
Style plainStyle(const std::string& rules);

/// An instance's place on a plane.
Box2 boxOn(const Frame& frame, const Instance& instance);

/// The instances of this kind that lie in the plane of `frame`, from the left, then from below.
std::vector<Box2> cellsOn(const Frame& frame, const Elements& model, CellKind kind);

/// The front of a box of this size at the origin.
Frame frontOf(const Vec3& size);

}  // namespace mullion::test
