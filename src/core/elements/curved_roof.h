#pragma once

#include "core/elements/scope.h"
#include "core/grammar/rules.h"

namespace mullion::inline core {

struct RoofCurve {
  /// How far the middle of a slope hangs, as a part of its height.
  double sag = 0;
  /// How far the corners of the eaves turn up.
  double lift_m = 0;
  /// The width of a row, and about how long its pieces are.
  double pitch_m = 1;
  double length_m = 1;
};

struct RoofPiece {
  RoofPart part = RoofPart::tile;
  Scope scope;
};

/// Cuts a sloping face, or a gable, into rows that follow the curve, and gives its edges. `faces`
/// are the building's. Throws Error if there would be too many.
std::vector<RoofPiece> curveRoof(const Face& face, const std::vector<Face>& faces,
                                 const RoofCurve& curve);

}  // namespace mullion::inline core
