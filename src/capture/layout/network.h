#pragma once

#include "capture/facade/projector.h"
#include "capture/layout/evidence.h"

namespace mullion::layout {

/// What the network sees in rectified views of a face of this size, the best first and all of one
/// size in pixels. Each counts where it shows the face and no plant. Faint sightings are included.
/// `window_size` is a first guess at the side of a square as large as its windows.
Evidence examine(const std::vector<facade::MaskedImage>& views, const Vec2& size,
                 double window_size, double largest_window_size);

}  // namespace mullion::layout
