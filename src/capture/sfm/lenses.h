#pragma once

#include "capture/calibrate/calibrate.h"
#include "capture/sfm/reconstruction.h"

// Photos of one size and EXIF are a family, and are taken to share a lens. But with no EXIF, a
// zoom or a second camera looks the same.

namespace mullion::sfm {

/// Starts each lens from what the vanishing points of its photos say. A photo that clearly says
/// otherwise starts with a lens of its own, on suspicion.
void guessLenses(Reconstruction& scene,
                 const std::vector<std::optional<calibrate::Calibration>>& found);

/// Gives each view its own focal length on trial. Those that it sets apart from their family keep
/// lenses of their own, and the others share the family's, which `families` has for each view.
void regroupLenses(Reconstruction& scene, const std::vector<std::size_t>& families);

/// Square on to a wall, a zoom passes for a step nearer until the points are refined. Then such a
/// view fits badly, and gets a lens of its own if that mends it. True if any did.
bool splitIntrinsics(Reconstruction& scene);

}  // namespace mullion::sfm
