#pragma once

#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

/// A window or a door: the recessed part of its cell or, if there is none, all of it.
struct Opening {
  CellKind kind = CellKind::window;
  /// On its face, and within it.
  Box2 box;
  /// How far its surround stands out of the wall.
  double projection_m = 0;
  /// An index of the building's instances.
  std::size_t instance = 0;
};

inline bool isOpening(const Terminal& terminal) {
  return terminal.kind == CellKind::window || terminal.kind == CellKind::door;
}

/// False for all but the first slice of a cell that is bent round a curved wall.
bool beginsCell(const Elements& elements, const Instance& instance);

/// Those that were derived from this face.
std::vector<Opening> openingsOf(const Elements& elements, const DressedFace& dressed);

}  // namespace mullion::inline core
