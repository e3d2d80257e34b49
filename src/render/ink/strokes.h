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
  /// To the nearest stronger stroke beside it. Where that comes to too few pixels it is left out,
  /// so a drawing keeps its tone from afar.
  double clearance_m = 0;
  /// In units of a usual line.
  double width = 1;
  /// Of hatching: the part of the paper that it is to cover, whatever its width must be for that.
  double cover = 0;
};

/// The terminal's best view as frames, bars, joints and hatched glass, those with most clearance
/// first. `wall` is the terminal around it, whose material is left out; it may be null.
std::vector<Stroke> strokesOf(const Terminal& terminal, const Terminal* wall);

}  // namespace mullion::ink
