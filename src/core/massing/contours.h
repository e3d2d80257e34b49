#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/polygon.h"
#include "core/massing/solid.h"

namespace mullion::inline core {

enum class Corner : std::uint8_t { outer, flat, inner };
constexpr EnumNames<Corner, 3> corner_names{{"outer", "flat", "inner"}};

/// The kind of a corner where a contour turns left by this angle.
Corner cornerOf(double turn_radians);

/// One straight stretch of a contour, from its left end to its right as seen from outside.
struct ContourFace {
  Segment2 edge;
  /// How far the contour turns at each end: positive at an outer corner.
  double left_turn_radians = 0;
  double right_turn_radians = 0;
};

/// Each face ends where the next begins, and the last where the first does.
using Contour = std::vector<ContourFace>;

/// Whether a solid has floors: an upright box, prism or cylinder that is not plain.
bool hasFloors(const Solid& solid);

/// The plan of a solid that has a flat top.
Region planOf(const Solid& solid);

/// The union of the plans of the solids that have floors at height `z`.
Region floorPlan(const std::vector<Solid>& solids, double z);

/// The contours around a united plan, courtyards too.
std::vector<Contour> contoursOf(const Region& plan);

/// Those of floorPlan().
std::vector<Contour> floorContours(const std::vector<Solid>& solids, double z);

}  // namespace mullion::inline core
