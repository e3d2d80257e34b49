#pragma once

#include <variant>
#include <vector>

#include "capture/stripes/curved_facade.h"
#include "capture/stripes/hall.h"

namespace mullion::workflows {

/// What was found from a tracing's strokes.
struct TracedShape {
  /// In its own frame, with its own camera.
  std::variant<stripes::Hall, stripes::CurvedFacade> form;
  /// Of a hall: the lines that its bands may be picked from, in pixels.
  std::vector<Segment2> band_lines;
};

}  // namespace mullion::workflows
