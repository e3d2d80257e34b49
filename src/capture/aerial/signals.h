#pragma once

#include "capture/aerial/view.h"
#include "document/tower.h"

// The paper's evidence: along a floor's contour, the walls should turn where the colour changes.

namespace mullion::aerial {

/// Evenly along a contour, weighted and smoothed.
struct Signals {
  Eigen::ArrayXd geometric;
  Eigen::ArrayXd photometric;

  /// Pearson's; 0 if either is flat.
  double correlation() const;
};

Signals signalsOf(const Region& floor, double height_m, const std::vector<View>& views);

/// The paper's search, from the ground up, on a tower that has its height and no rewrites yet.
Tower rewrittenBySignals(Tower tower, const std::vector<View>& views);

}  // namespace mullion::aerial
