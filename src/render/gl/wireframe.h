#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/geometry/camera.h"
#include "core/image/image.h"
#include "core/massing/solid.h"

namespace mullion::gl {

/// Draws an antialiased line, in pixels.
void drawStroke(Image& image, const Segment2& stroke, const Vec3& rgb);

/// Draws the blocks' edges and the outlines of the model's features over a photo, through its
/// lens, leaving out what the blocks hide.
void drawWireframe(Image& photo, const Camera& camera, const std::vector<Solid>& solids,
                   const Elements& elements);

}  // namespace mullion::gl
