#pragma once

#include "capture/layout/evidence.h"

namespace mullion::layout {

/// One opening of a floor, or several that belong together.
struct Bay {
  DetectionKind kind = DetectionKind::window;
  Box2 opening;
  /// With its sill, pediment and shutters.
  Box2 cell;
  bool has_balcony = false;
  double score = 0;
};

/// For each floor of a wall, its bays from the left. Bays above each other share their axis, and
/// nearly even spacings are made even. Only the lowest floor has a door, and just one.
std::vector<std::vector<Bay>> baysOf(const Evidence& wall, const std::vector<Box2>& floors);

/// How the wall between a floor's bays looks.
enum class Piers : std::uint8_t {
  /// Like the rest of the wall.
  plain,
  /// It changes with the height alone.
  banded,
  /// It has pilasters or panels.
  ornate
};

/// `wall_colour` is that of plain wall.
Piers piersOf(const Evidence& wall, const Box2& floor, const std::vector<Bay>& bays,
              const Vec3& wall_colour);

Vec3 wallColourOf(const Evidence& wall, const std::vector<std::vector<Bay>>& floors);

}  // namespace mullion::layout
