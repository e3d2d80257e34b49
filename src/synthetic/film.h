#pragma once

#include <vector>

#include "core/image/image.h"
#include "synthetic/scene.h"

namespace mullion::synthetic {

/// The light that reached a pixel. The ambient part is noisy, and is kept apart with what is
/// needed to smooth it without blurring textures, edges or the sun's shadows.
struct Light {
  Rgb sharp = Rgb::Zero();
  Rgb ambient = Rgb::Zero();
  Rgb albedo = Rgb::Zero();
  Vec3 normal = Vec3::Zero();
  Vec3 position = Vec3::Zero();

  void add(const Light& other, double weight) {
    sharp += weight * other.sharp;
    ambient += weight * other.ambient;
    albedo += weight * other.albedo;
    normal += weight * other.normal;
    position += weight * other.position;
  }
};

struct Film {
  int width = 0;
  int height = 0;
  /// Rows from the top.
  std::vector<Light> pixels;
};

/// Smooths the ambient light, multiplies by `exposure`, rolls the highlights off and encodes as
/// sRGB. Below 0.6, linear values are proportional to the exposure.
Image develop(const Film& film, double exposure);

}  // namespace mullion::synthetic
