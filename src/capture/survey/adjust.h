#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

struct AdjustOptions {
  /// The scale of the Cauchy loss: a mark this far from its line has half the weight.
  double tolerance_px = 1;
  /// Fit only rotations and unknown lenses, to the lines' directions.
  bool directions_only = false;
  /// Stop once a step lowers the cost by less than this fraction.
  double least_gain = 1e-4;
};

/// Bundle adjustment on lines, by Ceres. Moves `estimate` to the local best fit of `marks`, whose
/// photos must have poses, and leaves the job's model there. Returns the robust sum of squared
/// residuals, in pixels.
double adjust(Job& job, Estimate& estimate, const Indices& marks, const AdjustOptions& options);

}  // namespace mullion::survey
