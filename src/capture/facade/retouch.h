#pragma once

#include "core/grammar/terminal.h"
#include "core/image/image.h"

namespace mullion::facade {

/// Prepares a picture for close views: removes chroma noise, sharpens a material, and enlarges a
/// coarse one and adds fine grain. A picture that tiled still tiles.
Image retouched(const Image& image, double pixels_per_m, Sizing sizing);

}  // namespace mullion::facade
