#pragma once

#include <vector>

#include "core/geometry/polygon.h"
#include "core/massing/massing.h"

namespace mullion::district {

enum class RoofShape : std::uint8_t { flat, gable, hip, mansard, pyramid, cone, dome };

/// From OpenStreetMap's `roof:shape`; the nearest that blocks can make.
std::optional<RoofShape> roofShapeOf(std::string_view tag);

/// A rectangle, with its length along `way`.
struct Wing {
  Vec2 middle = Vec2::Zero();
  Vec2 way = Vec2::UnitX();
  Vec2 size = Vec2::Zero();
};

/// Rectangles that cover most of a footprint. They overlap, so their roofs meet in valleys.
std::vector<Wing> wingsOf(const Region& footprint, RoofShape shape);

double usualRiseOf(RoofShape shape, double span_m);

/// A roof on a wing, with no name or parent yet. Heights are above the wing's base.
std::vector<Block> roofOn(const Wing& wing, RoofShape shape, double rise_m);

}  // namespace mullion::district
