#pragma once

#include "capture/aerial/view_cues.h"
#include "document/tower.h"

// The evidence of Vanegas, Aliaga and Benes (2010): along a floor's contour, the walls should turn
// where the colour changes.

namespace mullion::aerial {

/// The contour's corners and its colour changes, sampled evenly along it, weighted and smoothed.
struct Signals {
  Eigen::ArrayXd geometric;
  Eigen::ArrayXd photometric;

  /// Pearson's; 0 if either is flat.
  double correlation() const;
};

Signals signalsOf(const Region& floor, double height_m, const std::vector<ViewCues>& views);

/// The paper's search, from the ground up, on a tower that has its height and no rewrites yet.
Tower rewrittenBySignals(Tower tower, const std::vector<ViewCues>& views);

}  // namespace mullion::aerial
