#pragma once

#include <functional>

#include "capture/facade/projector.h"
#include "capture/stripes/stripes.h"

namespace mullion::stripes {

/// Gives the place in the world of a point of the unit square, in which y is up.
using ParametricSurface = std::function<Vec3(const Vec2&)>;

/// A sheet as the photo shows it. The mask is set where that is inside the photo, and inside the
/// outline if there is one.
facade::MaskedImage rectified(const Image& photo, const Camera& camera,
                              const ParametricSurface& surface, const Vec2& size_px,
                              const Ring& outline = {});

/// The size at which a sheet loses nothing of the photo.
Vec2 sizeInPhoto(const Camera& camera, const ParametricSurface& surface);

/// The clearest stripes on that part of a sheet. Their borders are in its unit square.
Stripes stripesOn(const Image& photo, const Camera& camera, const ParametricSurface& surface,
                  const Vec2& size_px, const Ring& outline, const StripeOverrides& overrides);

/// Moves the borders from the sheet's unit square into the photo.
Stripes inPhoto(Stripes stripes, const Camera& camera, const ParametricSurface& surface);

}  // namespace mullion::stripes
