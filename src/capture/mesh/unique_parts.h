#pragma once

#include "capture/mesh/assembly.h"
#include "capture/mesh/sections.h"

namespace mullion::mesh {

/// A porch, dome or chimney, with what it carries.
struct UniquePart {
  std::vector<Piece> pieces;
  Box3 box;
};

/// Removes the parts that occur only once and must not be repeated with the slab: small loose
/// objects that do not span it. A flat part stays, since it may close an opening.
std::vector<UniquePart> takeUniqueParts(Assembly& assembly, int axis, const Slab& slab);

}  // namespace mullion::mesh
