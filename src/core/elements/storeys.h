#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

struct Storey {
  /// The height of its floor, and from there to the next floor or the top of the walls.
  double level_m = 0;
  double height_m = 0;
  Provenance provenance = Provenance::designed;
};

/// From the ground up: those of the rules' `floors`; or else one for each row of openings, which
/// are estimated; or else as many of a usual height as fit, which are guessed. None if no block has
/// walls.
std::vector<Storey> storeysOf(const Elements& elements);

/// The same, but none if they are guessed. These may be counted and dimensioned.
std::vector<Storey> knownStoreysOf(const Elements& elements);

/// The index of the storey that reaches this height, or else of the nearest. 0 if there is none.
std::size_t storeyAt(std::span<const Storey> storeys, double z);

}  // namespace mullion::inline core
