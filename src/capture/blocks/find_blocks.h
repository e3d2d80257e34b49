#pragma once

#include "capture/calibrate/calibrate.h"
#include "capture/sfm/reconstruction.h"
#include "capture/survey/survey.h"

namespace mullion::blocks {

struct FoundBlocks {
  /// It has no blocks if the photos show no building.
  Massing massing;
  /// Their photo indices are those of the scene's views.
  std::vector<Mark> marks;
  /// The walls that no photo shows, as `main/back`.
  std::vector<std::string> guessed_faces;
  /// What the scale rests on, as `a storey height of 3.2 m`; empty if it was given.
  std::string scale_basis;
};

struct BlockOptions {
  /// Only set the frame and the scale.
  bool frame_only = false;
  /// If the scale is known.
  std::optional<double> metres_per_unit;
};

/// Finds the building that the scene's points and edges show, and moves the scene into its frame:
/// metres, z up, the ground at 0, and the best-seen wall facing -y.
FoundBlocks findBlocks(sfm::Reconstruction& scene, const BlockOptions& options = {},
                       const Progress& progress = {});

/// The same for a scene of one view, whose camera it sets: one or two walls, as a block.
FoundBlocks findBlocks(sfm::Reconstruction& scene, const calibrate::Calibration& calibration);

}  // namespace mullion::blocks
