#pragma once

#include <functional>

#include "capture/facade/projector.h"
#include "capture/stripes/stripes.h"

namespace mullion::stripes {

/// Maps a point of the unit square, in which y is up, to the world.
using ParametricSurface = std::function<Vec3(const Vec2&)>;

/// A surface rectified from the photo. The mask is set where the surface is inside the photo, and
/// inside the outline if there is one.
facade::MaskedImage rectified(const Image& photo, const Camera& camera,
                              const ParametricSurface& surface, const Vec2& size_px,
                              const Ring& outline = {});

/// The size at which rectifying a surface loses none of the photo's resolution.
Vec2 sizeInPhoto(const Camera& camera, const ParametricSurface& surface);

/// The clearest stripes on the outlined part of a surface. Their borders are in its unit square.
Stripes stripesOn(const Image& photo, const Camera& camera, const ParametricSurface& surface,
                  const Vec2& size_px, const Ring& outline, const StripeOverrides& overrides);

/// Maps the borders from the surface's unit square into the photo.
Stripes inPhoto(Stripes stripes, const Camera& camera, const ParametricSurface& surface);

}  // namespace mullion::stripes
