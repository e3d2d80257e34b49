#include "synthetic/sky.h"

#include <algorithm>
#include <cmath>

#include "synthetic/noise.h"

namespace mullion::synthetic {
namespace {

Rgb clearSky(const Sky& sky, const Vec3& direction) {
  const double height = std::max(direction.z(), 0.0);
  const double glare = std::pow(std::max(direction.dot(sky.towards_sun), 0.0), 4);
  return mix(Rgb(0.09, 0.26, 0.62), hazeColour(), std::exp(-4.2 * height)) +
         glare * Rgb(0.3, 0.3, 0.26);
}

}  // namespace

Rgb sunlight() {
  return {1.5, 1.36, 1.14};
}

Rgb hazeColour() {
  return {0.62, 0.73, 0.86};
}

Rgb skyColour(const Sky& sky, const Vec3& direction) {
  const double height = std::max(direction.z(), 0.0);
  // The clouds are a layer that curves down to the horizon.
  const Vec2 place = direction.head<2>() * (2.3 / (height + 0.28));
  const auto density = [&](const Vec2& at, int octaves) {
    return fractalNoise(at.x(), at.y(), octaves, sky.seed) - (0.75 - 0.45 * sky.cloud_cover);
  };
  const double here = density(place, 7);
  if (here <= 0) {
    return clearSky(sky, direction);
  }
  // Cloud above this point, or between it and the sun, shades it.
  const Vec2 to_light = 0.1 * sky.towards_sun.head<2>() - 0.2 * direction.head<2>();
  const double shade = smoothStep(-0.04, 0.26, 0.7 * density(place + to_light, 4) + 0.3 * here);
  const Rgb cloud = mix(Rgb(1.12, 1.09, 1.04), Rgb(0.56, 0.6, 0.69), shade);
  return mix(clearSky(sky, direction), cloud,
             smoothStep(0, 0.11, here) * smoothStep(0, 0.16, height));
}

Rgb skyLight(const Sky& sky, const Vec3& direction) {
  return mix(clearSky(sky, direction), Rgb(0.98, 0.95, 0.92), sky.cloud_cover);
}

}  // namespace mullion::synthetic
