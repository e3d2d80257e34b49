#pragma once

#include <functional>
#include <memory>

#include "capture/calibrate/grey.h"
#include "capture/sfm/reconstruction.h"
#include "mullion/progress.h"

namespace mullion::sfm {

/// Gives a view's picture at the largest size available. It may be called from any thread.
using PictureSource = std::function<std::shared_ptr<const calibrate::Grey>(std::size_t view)>;

/// Sub-pixel refinement by affine Lucas-Kanade alignment. Takes a patch of each track from one of
/// its photos and aligns it in the others, including photos where no feature was matched.
/// Observations whose patch does not fit are dropped; the rest are weighted by the alignment's
/// covariance.
void refineTracks(Reconstruction& scene, const PictureSource& pictures, const Progress& progress);

}  // namespace mullion::sfm
