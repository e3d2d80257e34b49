#pragma once

#include <vector>

#include "core/grammar/terminal.h"

namespace mullion::ink {

/// A line of a terminal's drawing.
struct Stroke {
  /// In the picture's unit square, with y up.
  Segment2 segment;
  /// From 0 to 1; the usual threshold is a half.
  double strength = 0;
  /// The distance to the nearest stronger stroke beside this one. The stroke is left out where that
  /// distance projects to too few pixels, so a drawing keeps its tone from afar.
  double clearance_m = 0;
  /// In units of a usual line.
  double width = 1;
  /// For hatching: the fraction of the paper to cover, which then sets the width.
  double cover = 0;
};

/// The terminal's best view as frames, bars, joints and hatched glass, those with most clearance
/// first. `wall` is the terminal around it, whose material is left out; it may be null.
std::vector<Stroke> strokesOf(const Terminal& terminal, const Terminal* wall);

}  // namespace mullion::ink
