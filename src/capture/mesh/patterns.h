#pragma once

#include "capture/mesh/forest.h"

// Each function returns the nodes, with every set that it has combined replaced by one new node.

namespace mullion::mesh {

/// Evenly spaced copies, at least `least_count` of them. A row of rows is a grid.
Nodes findRows(Forest& forest, const Nodes& nodes, int least_count);

/// Copies at equal angles about an axis, all the way round or not.
Nodes findRings(Forest& forest, const Nodes& nodes);

/// The split tree: what always comes together is grouped, what repeats evenly is a pattern, and
/// each of the rest lies under the smallest piece that holds it.
Nodes findStructure(Forest& forest);

}  // namespace mullion::mesh
