#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "core/grammar/terminal.h"

// For this layer's source files only.

namespace mullion::facade {

/// The cost volume of a plane sweep: how badly the photos of a group's cells agree at each pixel,
/// for each of many depths.
struct Sweep {
  static constexpr double step_m = 0.025;
  /// The number of steps on each side of the wall's plane.
  static constexpr int reach = 24;

  Sizing sizing = Sizing::fixed;
  Vec2 size_m = Vec2::Ones();
  /// One image for each depth, the deepest first, one pixel wide along an axis where the cell
  /// repeats. A cost is 0 where the photos agree as by chance, and about -1 where they agree in
  /// sharp detail.
  std::vector<cv::Mat_<float>> costs;
  /// The cell as some photos show it on the wall's plane, and how far a point moves in each
  /// picture for each metre that it stands out, with y up.
  std::vector<cv::Mat_<float>> pictures;
  std::vector<Vec2> slopes;
  /// The pictures reach this far past the cell on each side.
  int margin_px = 0;

  static double depthOf(double index) { return (index - reach) * step_m; }
};

/// The few boxes that explain the sweep best, with their edges moved to those in the pictures.
Relief fitRelief(const Sweep& sweep);

}  // namespace mullion::facade
