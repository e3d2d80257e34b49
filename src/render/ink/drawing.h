#pragma once

#include <string>
#include <vector>

#include "core/geometry/vectors.h"
#include "core/image/image.h"

namespace mullion::ink {

/// A straight piece of a line, with round ends, in pixels.
struct PenLine {
  Eigen::Vector2f from;
  Eigen::Vector2f to;
  float width = 1;
};

/// Ink on paper. What is hidden has been left out, so it can be plotted as it is.
struct Drawing {
  int width = 0;
  int height = 0;
  std::vector<PenLine> lines;
};

Image rasterise(const Drawing& drawing);

/// One path for each width of pen.
std::string svgOf(const Drawing& drawing);

}  // namespace mullion::ink
