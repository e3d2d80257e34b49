#pragma once

#include "capture/facade/material.h"

// Materials of our own, for what no photo shows.

namespace mullion::facade {

WallTexture slates();

/// A fine, even noise: roofing felt if dark, render if light.
WallTexture fineTexture(const Vec3& rgb);

}  // namespace mullion::facade
