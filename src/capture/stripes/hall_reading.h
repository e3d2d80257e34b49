#pragma once

#include "capture/stripes/hall.h"
#include "capture/stripes/rectify.h"

namespace mullion::stripes {

/// The hall in metres, standing on z = 0. Throws Error if the strokes outline none.
Hall findHall(const Image& photo, const HallStrokes& strokes,
              std::optional<double> focal_hint_px = {});

/// Level lines on the front that may part two bands, in pixels, from the top down.
std::vector<Segment2> proposeBands(const Image& photo, const Hall& hall);

/// A box in x and z of the plane so far out from the front wall.
ParametricSurface frontSurface(const Hall& hall, const Box2& box, double out);

}  // namespace mullion::stripes
