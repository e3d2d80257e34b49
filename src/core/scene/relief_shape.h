#pragma once

#include <vector>

#include "core/geometry/polygon.h"
#include "core/grammar/terminal.h"

namespace mullion::inline core {

struct ReliefCorner {
  /// In the cell's unit square.
  Vec2 point = Vec2::Zero();
  double depth_m = 0;
  /// Where in that square it takes its colour from.
  Vec2 source = Vec2::Zero();
  /// It lies at the foot of a step, where less of the sky is seen.
  bool is_inner = false;
};

/// A flat, convex piece of a cell's relief, counter-clockwise from outside.
struct ReliefPolygon {
  std::vector<ReliefCorner> corners;
  /// It joins a recessed cell to the wall around it, and so is made of wall.
  bool is_reveal = false;
};

/// The fronts and sides of a convex piece of a cell's unit square. With the wall around the
/// piece, they make a closed surface.
std::vector<ReliefPolygon> shapeRelief(const Relief& relief, const Vec2& size_m, const Ring& piece);

}  // namespace mullion::inline core
