#pragma once

#include "core/image/image.h"
#include "core/scenery/scenery.h"

// Generated pictures. All but the leaves repeat without a seam.

namespace mullion::inline core {

constexpr double cover_period_m = 4.8;
constexpr double paving_slab_m = 0.6;

/// Of grass, paving or road.
Image coverPicture(Cover cover);

/// Three clouds of noise about the middle grey: soft in red, billowing in green, fine in blue.
Image noisePicture();

/// A round spray of leaves, whose middle is covered: lightness in red, yellowness in green and
/// cover in blue.
Image leafPicture();

}  // namespace mullion::inline core
