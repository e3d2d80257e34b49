#pragma once

#include <cstdint>
#include <vector>

#include "core/massing/contours.h"

namespace mullion::inline core {

/// The words are the selectors of `comp(f)`.
enum class Surface : std::uint8_t { side, gable, roof, top, bottom, plain };
constexpr EnumNames<Surface, 6> surface_names{{"side", "gable", "roof", "top", "bottom", "plain"}};

/// The way a face looks, taking the first block's front as the building's.
enum class Facing : std::uint8_t { front, right, back, left };
constexpr EnumNames<Facing, 4> facing_names{{"front", "right", "back", "left"}};

/// A flat piece of the outside of a massing. A `side` is a face of the floors' contours, carried
/// up for as long as it goes on, so that its columns line up from floor to floor.
struct Face {
  Surface surface = Surface::side;
  /// The block and the face of it that this lies on, as `main/front`.
  std::string name;
  Frame frame;
  /// Of its bounds, whose lower left corner is the frame's origin.
  Vec2 size = Vec2::Zero();
  /// The convex pieces that are in the open; none if that is all of the bounds.
  std::vector<Ring> pieces;
  Facing facing = Facing::front;

  /// How far the contour turns at each end: positive at an outer corner.
  double left_turn_radians = 0;
  double right_turn_radians = 0;
  /// The foot of the lowest block with floors, and the top of the tallest that is joined to this
  /// side's. That is the basis block, which sets the floors' levels for all joined to it.
  double ground_z = 0;
  double summit_z = 0;
  /// No block stands over it, so it ends in the roof's trim.
  bool crowned = true;
  /// The side of its joined blocks that should have the main door.
  bool entrance = false;

  double area() const;
  /// The pieces, or the bounds as one.
  std::vector<Ring> openPieces() const {
    return pieces.empty() ? Region{ringOf(Box2(Vec2::Zero(), size))} : pieces;
  }
  /// What is in the open, as outlines and holes.
  Region outline() const { return pieces.empty() ? openPieces() : unite(pieces); }
  bool isRoof() const { return surface == Surface::roof || surface == Surface::top; }
};

/// The outside of the union of the solids, less what rests on the ground. No two overlap.
std::vector<Face> exposedFaces(const std::vector<Solid>& solids);

}  // namespace mullion::inline core
