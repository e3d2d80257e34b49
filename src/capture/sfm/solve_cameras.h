#pragma once

#include <functional>

#include "capture/calibrate/calibrate.h"
#include "capture/calibrate/grey.h"
#include "capture/sfm/reconstruction.h"
#include "mullion/progress.h"

namespace mullion::sfm {

/// Gives a view's upright picture, with a long side of at least `least_long_side` if the photo is
/// that large. It may be called from any thread.
using PhotoSource = std::function<Image(std::size_t view, int least_long_side)>;

/// Why a photo has no camera.
enum class Obstacle : std::uint8_t {
  /// It has too little detail to match.
  blank,
  /// It matches no other photo.
  alone,
  /// It matches others, but none that were solved.
  apart,
  /// It matches only photos that were taken from the same place.
  one_spot,
  /// It matches solved photos, but too little or too contradictorily to be placed with certainty.
  unsure,
};

struct SolvedCameras {
  Reconstruction scene;
  /// One for each view; nothing for those with a pose.
  std::vector<std::optional<Obstacle>> obstacles;
};

/// Structure from motion. `scene` gives the views' names and lenses, and of a lens its size and
/// hint; held views and lenses stay as they are, and the others are placed among them. Photos that
/// were thought to share a lens and do not are given their own. `watcher` is told of the scene each
/// time it has grown.
SolvedCameras solveCameras(Reconstruction scene, const PhotoSource& photos,
                           const Progress& progress = {},
                           const std::function<void(const Reconstruction&)>& watcher = {});

/// Sets a view's segments, surroundings and zenith from its picture, and returns its calibration
/// from vanishing points.
std::optional<calibrate::Calibration> studyView(Reconstruction& scene, std::size_t view,
                                                const Image& picture);

}  // namespace mullion::sfm
