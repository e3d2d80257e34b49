#pragma once

#include "capture/facade/projector.h"
#include "capture/layout/evidence.h"

namespace mullion::layout {

/// Parallax as a sign of openings: from 0 to 1, how much better rectified views of one size agree a
/// little behind a wall than on it. `eyes` are their cameras, with z out of the wall.
SummedAreaTable recessIn(const std::vector<facade::MaskedImage>& views,
                         const std::vector<Vec3>& eyes, const Vec2& size);

}  // namespace mullion::layout
