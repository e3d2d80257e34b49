#pragma once

#include "core/grammar/terminal.h"
#include "core/image/image.h"

namespace mullion::facade {

/// Readies a picture for being seen from nearer than it was taken: the camera's colour noise is
/// taken out, a material is sharpened, and a coarse one is enlarged and given a fine grain. It
/// still repeats where it did.
Image retouched(const Image& image, double pixels_per_m, Sizing sizing);

}  // namespace mullion::facade
