#pragma once

#include "core/image/image.h"

namespace mullion::inline core {

/// Averages areas when shrinking, and interpolates when enlarging.
Image resized(const Image& image, int width, int height);

}  // namespace mullion::inline core
