#pragma once

#include "core/geometry/camera.h"
#include "render/gl/rgba.h"

// OpenGL draws straight lines straight, so a lens's distortion is put in afterwards.

namespace mullion::gl {

/// A lens with no distortion that sees all that `lens` does, at the same scale.
Lens pinholeCovering(const Lens& lens);

/// What `lens` sees, from a picture that was taken through `pinhole`.
Rgba distort(Rgba image, const Lens& pinhole, const Lens& lens);

}  // namespace mullion::gl
