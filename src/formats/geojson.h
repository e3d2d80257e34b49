#pragma once

#include <vector>

#include "core/geometry/polygon.h"
#include "core/json/field.h"

namespace mullion::formats {

/// The polygons in a GeoJSON object of any type, as they are written: each an outline and its
/// holes. Throws Error with the place and the cause.
std::vector<Region> polygonsIn(const Field& object);

}  // namespace mullion::formats
