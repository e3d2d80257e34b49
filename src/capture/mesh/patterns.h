#pragma once

#include "capture/mesh/forest.h"

// Each gives the nodes again, with new ones in the place of those that they hold.

namespace mullion::mesh {

/// Evenly spaced copies, at least `least_count` of them. A row of rows is a grid.
Nodes findRows(Forest& forest, const Nodes& nodes, int least_count);

/// Copies evenly turned about an axis, all the way round or not.
Nodes findRings(Forest& forest, const Nodes& nodes);

/// The split tree: what always comes together is grouped, what repeats evenly is a pattern, and
/// each of the rest lies under the smallest piece that holds it.
Nodes findStructure(Forest& forest);

}  // namespace mullion::mesh
