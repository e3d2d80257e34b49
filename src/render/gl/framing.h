#pragma once

#include "core/geometry/camera.h"

namespace mullion::gl {

/// A camera that shows all of `bounds`. An azimuth of 0 looks at the front (from -y) and 90 at
/// the right. From low down it is level and shifted, so that uprights stay upright, as in an
/// architect's photograph. With no elevation it looks from the street.
Camera frame(const Box3& bounds, double azimuth_degrees, std::optional<double> elevation_degrees,
             int width, int height);

}  // namespace mullion::gl
