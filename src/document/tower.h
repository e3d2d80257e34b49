#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geometry/height_field.h"
#include "core/geometry/polygon.h"

// The Manhattan-world grammar of Vanegas, Aliaga and Benes. A floor is a turtle's walk, and one
// rule makes each floor from the one below.

namespace mullion::inline document {

/// The least length of a side, and of a, b and c unless they are 0.
constexpr double least_length_m = 0.25;
/// The least area by which a floor differs from the one below.
constexpr double least_change_m2 = 0.5;

/// f(l) -> f(a) - f(c) + f(l-a-b) + f(c) - f(b), on one side, for all floors from a height up.
struct Rewrite {
  double from_m = 0;
  /// Among the sides of the floor as the rewrites before have left it.
  std::size_t side = 0;
  double a = 0;
  double b = 0;
  double c = 0;

  /// `L`, `U` or `pushback`.
  std::string shape() const;
  bool operator==(const Rewrite&) const = default;
};

/// A footprint in a frame of its own, in which its sides run along x and y.
struct Lot {
  /// In the world.
  Vec2 origin = Vec2::Zero();
  /// Counter-clockwise from the world's x to its own.
  double turn_degrees = 0;
  /// Counter-clockwise.
  Ring outline;

  Eigen::Isometry3d worldFromLot() const;
  bool operator==(const Lot&) const = default;
};

struct Tower {
  Lot lot;
  double height_m = 0;
  double storey_m = 3.2;
  /// From the ground up.
  std::vector<Rewrite> rewrites;

  bool operator==(const Tower&) const = default;
};

/// Floors that are alike. A cut right through leaves several outlines, as for twin towers.
struct Tier {
  double from_m = 0;
  double to_m = 0;
  Region floor;
};

/// As `f(30.0) - f(12.0) - ...`, where - turns left and + right.
std::string turtleString(const Region& floor);
/// What a rewrite takes from this side.
Box2 cutOf(const Segment2& side, const Rewrite& rewrite);

/// Nothing if it would break a constraint; `why` is then told which.
std::optional<Region> rewritten(const Region& floor, const Rewrite& rewrite,
                                std::string* why = nullptr);

/// The floor before each rewrite, and after the last. Throws Error, naming the rewrite, if one
/// breaks a constraint.
std::vector<Region> floorsOf(const Tower& tower);
/// From the ground up. It throws likewise.
std::vector<Tier> tiersOf(const Tower& tower);
/// The side that each rewrite works on.
std::vector<Segment2> rewrittenSides(const Tower& tower);
HeightField heightFieldOf(const Tower& tower);

/// The rewrites that carve this from its plan; nothing if none can, as for a closed courtyard.
std::optional<std::vector<Rewrite>> rewritesFor(const HeightField& field);

/// With one rewrite replaced or removed, or one put before it if `inserts`. The walls that
/// the others made stay where they are. Throws Error if that breaks a constraint.
Tower withRewrite(Tower tower, std::size_t index, const std::optional<Rewrite>& rewrite,
                  bool inserts = false);

}  // namespace mullion::inline document
