#pragma once

#include "capture/mesh/topology.h"

namespace mullion::mesh {

/// Sets of triangles that seem to recur in a welded shell; triangles in no set do not recur. Smooth
/// patches are classified by shape, and neighbours that often occur together are merged. `parts`
/// has, for each triangle, the file's own part that it came in; no patch spans two.
std::vector<Indices> findWeldedRepeats(const Soup& soup, const Indices& parts);

}  // namespace mullion::mesh
