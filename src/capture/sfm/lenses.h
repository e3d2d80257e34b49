#pragma once

#include "capture/calibrate/calibrate.h"
#include "capture/sfm/reconstruction.h"

// Photos of one size and EXIF are a family, and are assumed to share intrinsics. With no EXIF, a
// zoomed photo or a second camera falls into the same family, and must be split from it.

namespace mullion::sfm {

/// Initialises each lens from the vanishing points of its photos. A photo that clearly disagrees
/// starts with a provisional lens of its own.
void guessLenses(Reconstruction& scene,
                 const std::vector<std::optional<calibrate::Calibration>>& found);

/// Tries a separate focal length for each view. Views that then differ from their family keep their
/// own lens, and the others share the family's, which `families` gives for each view.
void regroupLenses(Reconstruction& scene, const std::vector<std::size_t>& families);

/// In a frontal view, focal length and distance are ambiguous until the points are refined. A view
/// that then fits badly gets a lens of its own, if that mends the fit. True if any view did.
bool splitIntrinsics(Reconstruction& scene);

}  // namespace mullion::sfm
