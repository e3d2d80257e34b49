#pragma once

#include "capture/mesh/assembly.h"
#include "mullion/progress.h"

namespace mullion::mesh {

/// Segments a building's triangles, in metres with y up, into pieces, and gives congruent pieces
/// one terminal. The building is stood on the ground about the origin; with no repetition it is one
/// piece. `parts` has the file's own part for each triangle. Throws Error if no triangle has an
/// area.
Assembly segment(Soup soup, const Indices& parts, const Progress& progress = {});

}  // namespace mullion::mesh
