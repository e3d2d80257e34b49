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

/// A box round the walls, with room for the building behind them.
Box2 siteOf(const std::vector<Wall>& walls);

/// The tiers from the ground up, each within the one below. The walls' lines cut the site into an
/// arrangement of cells, which a minimum graph cut labels: inside if behind a wall, outside if a
/// camera saw through, and otherwise so as to need the least unseen wall. A wing whose back and
/// ends no photo shows is `guessed_depth` deep.
std::vector<Tier> findTiers(const std::vector<Wall>& walls, const Clearance& clearance,
                            double ground, const std::vector<double>& levels, double guessed_depth);

/// How much of a side of a plan, which has the inside on its left, walls cover at this height.
double seenLength(const Segment2& side, const std::vector<Wall>& walls, double z);

}  // namespace mullion::blocks
