#pragma once

#include <cstddef>
#include <span>
#include <vector>

// How the parts of a pattern share a length.

namespace mullion::inline core {

/// A part of a pattern, with numbers for its expressions.
struct Slot {
  double size = 0;
  /// It stretches, as `~2` does.
  bool floating = false;
  /// The repeat that it is in, counted from 1; 0 if in none. A repeat's slots stand together.
  int repeat = 0;
};

struct Placement {
  std::size_t slot = 0;
  double start = 0;
  double size = 0;
};

/// Squeezed further, piers look too thin to stand, and a feature goes instead.
constexpr double least_pier_scale = 0.2;

/// CGA's `split`: repeats fill what the other parts leave, floating parts share the rest, and
/// what overflows is cut. Throws Error if the parts would be too many.
void spaceBySplit(std::span<const Slot> slots, double length, std::vector<Placement>& placements);

/// The papers' face rule. Repeats share one multiplier, plus at most one each, chosen for the
/// least stretch and so that a symmetric pattern stays symmetric. Too short a length loses the
/// smallest fixed parts first. The parts always fill the length; fixed ones change size only if
/// nothing floats, or by up to 12 % between slender piers.
void spaceByFit(std::span<const Slot> slots, double length, std::vector<Placement>& placements);

/// Squeezed further, a floor's windows would usually touch its ceiling.
constexpr double usual_least_floor_scale = 0.85;

/// The papers' model rule: as spaceByFit, but floors (floating parts) are not squeezed below
/// `least_scale`. Too low a building loses its upper floors first.
void spaceFloors(std::span<const Slot> slots, double height, double least_scale,
                 std::vector<Placement>& placements);

}  // namespace mullion::inline core
