#pragma once

#include "capture/mesh/topology.h"

namespace mullion::mesh {

/// Sets of triangles that seem to recur in a welded shell; what is in none does not. Its smooth
/// patches are sorted by their form, and neighbours that keep turning up together grow into one.
/// `parts` has, for each triangle, the file's own part that it came in; no patch spans two.
std::vector<Indices> findWeldedRepeats(const Soup& soup, const Indices& parts);

}  // namespace mullion::mesh
