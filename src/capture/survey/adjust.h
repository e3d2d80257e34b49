#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

struct AdjustOptions {
  /// A mark this far from its line has half the weight.
  double tolerance_px = 1;
  /// Fit only rotations and unknown lenses, to the lines' directions.
  bool directions_only = false;
  /// Stop once a step gains less than this part of the cost.
  double least_gain = 1e-4;
};

/// Moves `estimate` to the nearest best fit of `marks`, whose photos have poses, and leaves the
/// job's model there. Returns the cost: a robust sum of squared pixels.
double adjust(Job& job, Estimate& estimate, const Indices& marks, const AdjustOptions& options);

}  // namespace mullion::survey
