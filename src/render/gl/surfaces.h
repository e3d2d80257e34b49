#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/vectors.h"
#include "core/image/image.h"

// What the renderer gives besides finished pictures.

namespace mullion::gl {

/// A light with no sun or shadow: colours are scaled by `gain * (1 + slope.dot(normal))`.
struct Tint {
  Vec3 gain = Vec3::Ones();
  Vec3 slope = Vec3::Zero();
};

/// Buildings and plants with nothing behind them.
struct Cutout {
  /// Multiplied by the cover.
  Image colour;
  /// For each pixel, from 0 to 255.
  std::vector<std::uint8_t> cover;
};

/// What each pixel of a pinhole shows, in rows from the top.
struct SurfaceMap {
  static constexpr std::uint32_t sky = 0;
  /// Plus its cover.
  static constexpr std::uint32_t ground = 1;
  static constexpr std::uint32_t leaves = 5;
  static constexpr std::uint32_t bark = 6;
  /// From here on, for each model in turn: its faces, then one for what lies on none.
  static constexpr std::uint32_t first_face = 7;

  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> ids;
  /// Under the lamp, from 0 to 255; in the sky, the cloud.
  std::vector<std::uint8_t> brightness;
  /// Along the camera's axis. It is infinite for the sky and the ground.
  std::vector<float> depths_m;
};

}  // namespace mullion::gl
