#pragma once

#include "capture/blocks/clearance.h"
#include "capture/blocks/walls.h"
#include "core/geometry/polygon.h"

namespace mullion::blocks {

/// The part of a building between two heights.
struct Tier {
  Region plan;
  double base = 0;
  double top = 0;
  /// How far the edge at its top stands out of the walls.
  double overhang = 0;
};

/// Round the walls, with room for what is behind them.
Box2 siteOf(const std::vector<Wall>& walls);

/// From the ground up, each within the one below. The walls' lines cut the site into cells, and a
/// minimum cut takes those behind walls, leaves those that were seen through, and closes the rest
/// with the least unseen wall. A wing whose back and ends no photo shows is `guessed_depth` deep.
std::vector<Tier> findTiers(const std::vector<Wall>& walls, const Clearance& clearance,
                            double ground, const std::vector<double>& levels, double guessed_depth);

/// How much of a side of a plan, which has the inside on its left, walls cover at this height.
double seenLength(const Segment2& side, const std::vector<Wall>& walls, double z);

}  // namespace mullion::blocks
