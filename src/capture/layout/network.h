#pragma once

#include "capture/facade/projector.h"
#include "capture/layout/evidence.h"

namespace mullion::layout {

/// Runs the facade network on rectified views of a face of this size, the best first and all of one
/// size in pixels, and fuses the results. Each view counts where it shows the face and no plant.
/// Low-scoring detections are included. `window_size` is a first guess at the square root of a
/// window's area.
Evidence examine(const std::vector<facade::MaskedImage>& views, const Vec2& size,
                 double window_size, double largest_window_size);

}  // namespace mullion::layout
