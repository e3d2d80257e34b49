#pragma once

#include <functional>
#include <memory>

#include "capture/calibrate/grey.h"
#include "capture/sfm/reconstruction.h"
#include "mullion/progress.h"

namespace mullion::sfm {

/// A view's picture, as large as it is to be had. It may be called from any thread.
using PictureSource = std::function<std::shared_ptr<const calibrate::Grey>(std::size_t view)>;

/// Takes a patch of each track from one of its photos, and finds it again in the others to a small
/// part of a pixel, also in those where no feature was matched. Observations whose patch does not
/// fit are dropped, and the rest are weighted by how well it fixes them.
void refineTracks(Reconstruction& scene, const PictureSource& pictures, const Progress& progress);

}  // namespace mullion::sfm
