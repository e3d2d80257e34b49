#pragma once

#include "capture/mesh/assembly.h"
#include "capture/mesh/sections.h"

namespace mullion::mesh {

/// A porch, dome or chimney, with what it carries.
struct UniquePart {
  std::vector<Piece> pieces;
  Box3 box;
};

/// Takes out what a building has only one of, and should not gain copies of with the slab: small
/// loose things that do not span it. A flat one stays, since it may close an opening.
std::vector<UniquePart> takeUniqueParts(Assembly& assembly, int axis, const Slab& slab);

}  // namespace mullion::mesh
