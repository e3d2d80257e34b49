#pragma once

#include "capture/sfm/reconstruction.h"

namespace mullion::sfm {

enum class FreeIntrinsics : std::uint8_t { none, focal_and_k1, all };

struct BundleOptions {
  FreeIntrinsics lenses = FreeIntrinsics::focal_and_k1;
  /// For each view, whether it may move. Empty lets all move that are not held.
  std::vector<bool> moving;
  bool holds_points = false;
  /// An observation that is off by this many deviations has half the weight.
  double tolerance = 1;
  int most_steps = 10;
  /// Stop once a step gains less than this part of the cost.
  double least_gain = 1e-3;
};

/// Moves cameras, lenses and the points of `tracks` to the nearest best fit. Returns the cost.
double adjustBundle(Reconstruction& scene, const std::vector<std::size_t>& tracks,
                    const BundleOptions& options);

/// Moves every point to its best fit, with the cameras as they are.
void adjustPoints(Reconstruction& scene);

}  // namespace mullion::sfm
