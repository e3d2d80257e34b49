#pragma once

#include "synthetic/scene.h"

// Light is in units in which a white surface that it lights shows as 1 at an exposure of 1.

namespace mullion::synthetic {

/// On a surface that faces the sun.
Rgb sunlight();
/// What distant things fade to.
Rgb hazeColour();
/// The sky as it is seen in a unit direction, without the sun's disc.
Rgb skyColour(const Sky& sky, const Vec3& direction);
/// The sky as it lights surfaces: with the clouds spread evenly, which gives less noise.
Rgb skyLight(const Sky& sky, const Vec3& direction);

}  // namespace mullion::synthetic
