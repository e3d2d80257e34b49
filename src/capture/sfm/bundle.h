#pragma once

#include "capture/sfm/reconstruction.h"

namespace mullion::sfm {

enum class FreeIntrinsics : std::uint8_t { none, focal_and_k1, all };

struct BundleOptions {
  FreeIntrinsics lenses = FreeIntrinsics::focal_and_k1;
  /// For each view, whether it may move. Empty lets all move that are not held.
  std::vector<bool> moving;
  bool holds_points = false;
  /// The scale of the Cauchy loss: an observation off by this many deviations has half the weight.
  double tolerance = 1;
  int most_steps = 10;
  /// Stop once a step lowers the cost by less than this fraction.
  double least_gain = 1e-3;
};

/// Bundle adjustment of the cameras, the lenses and the points of `tracks`, by Ceres. Returns the
/// cost.
double adjustBundle(Reconstruction& scene, const std::vector<std::size_t>& tracks,
                    const BundleOptions& options);

/// Refines every point, with the cameras held.
void adjustPoints(Reconstruction& scene);

}  // namespace mullion::sfm
