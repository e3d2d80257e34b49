#pragma once

#include <string>

#include "capture/blocks/walls.h"

namespace mullion::blocks {

constexpr double eye_height_m = 1.6;

struct ScaleEstimate {
  /// Metres for each unit of the scene.
  double factor = 1;
  /// What it rests on, as `a storey height of 3.2 m`.
  std::string basis;
};

/// Estimates the scale from the vertical period of the walls' level edges, or else from the
/// cameras' height above the ground.
ScaleEstimate estimateScale(const sfm::Reconstruction& scene, const std::vector<Wall>& walls,
                            double ground, double top);

}  // namespace mullion::blocks
