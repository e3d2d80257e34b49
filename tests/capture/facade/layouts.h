#pragma once

#include <string>
#include <vector>

#include "document/layout.h"
#include "support/buildings.h"

namespace mullion::test {

constexpr double window_width = 1.2;
constexpr double window_height = 1.8;
constexpr double sill_height = 0.8;
constexpr double door_width = 1.8;
constexpr double door_height = 2.6;

/// A box with a layout on its front.
struct LaidOutBox {
  Vec3 size;
  Massing massing;
  Facades facades;
};

/// `floors` of `floor_height` under a trim of 0.6 m. Each has windows at `centres`, from the left;
/// the ground floor has a door in place of the window at `door`.
LaidOutBox laidOutBox(double width, int floors, double floor_height,
                      const std::vector<double>& centres, std::optional<std::size_t> door);

/// Its induced rules, on terminals with no pictures.
Style styleOf(const LaidOutBox& box);

}  // namespace mullion::test
