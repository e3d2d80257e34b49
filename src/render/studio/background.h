#pragma once

#include "render/studio/foreground.h"

namespace mullion::studio {

/// Inpainting: the photo with its building replaced by patches of its surroundings, with sky above,
/// ground below, and between them whatever stands on the horizon.
Image fillBackground(const Image& photo, const PhotoParts& parts, double horizon_row);

}  // namespace mullion::studio
