#pragma once

#include <optional>

#include "core/geometry/camera.h"
#include "core/image/image.h"

namespace mullion::survey {

/// Moves each end of a rough stroke sideways, by about `reach_px` at most, onto the photo's edge.
/// Among parallel edges it prefers the near and strong, and part of the edge may be hidden.
/// Distortion bends long edges: `lens`, at any size, says how, and without it the bend is searched
/// for. Either way both ends lie on the edge. Nothing if there is no edge, or the stroke is shorter
/// than 8 pixels. Throws Error unless the stroke is finite and the reach positive.
std::optional<Segment2> snapStroke(const Image& photo, const Segment2& stroke_px, double reach_px,
                                   const std::optional<Lens>& lens = std::nullopt);

}  // namespace mullion::survey
