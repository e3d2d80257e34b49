#pragma once

#include <cstddef>
#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

/// Narrow sides that meet at gentle angles, as a cylinder's do, and are dressed as one wall.
struct CurvedWall {
  /// Indices of faces, from left to right.
  std::vector<std::size_t> facets;
  /// They are laid side by side in the plane of the first.
  Face unrolled;
};

/// Only faces with the same key are joined, and none with a negative one. A wall that closes on
/// itself begins opposite its entrance.
std::vector<CurvedWall> findCurvedWalls(const std::vector<Face>& faces,
                                        const std::vector<int>& keys);

/// Replaces the instances from `first` on, which lie on the unrolled wall, by their slices on
/// each facet, and adds the facets to the model's faces. Returns the old index of each slice.
std::vector<std::size_t> bendInstances(const CurvedWall& wall, const std::vector<Face>& faces,
                                       std::size_t first, Elements& elements);

}  // namespace mullion::inline core
