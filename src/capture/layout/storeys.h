#pragma once

#include <string>

#include "capture/layout/evidence.h"
#include "document/layout.h"

namespace mullion::layout {

/// A wall of a block, in metres.
struct ExaminedWall {
  std::string block;
  std::string face;
  /// Above the building's ground.
  double foot_m = 0;
  Evidence evidence;
};

/// The rows of openings, from the ground up; only their heights above the ground count.
std::vector<Box2> rowsOf(const std::vector<ExaminedWall>& walls);

/// The usual distance between rows. `rows` must not be empty.
double storeyHeightOf(const std::vector<Box2>& rows);

/// A floor for each row, parted where least ornament is cut, and a cornice if there is room.
std::vector<Floor> floorsOf(const std::vector<ExaminedWall>& walls, double height_m);

}  // namespace mullion::layout
