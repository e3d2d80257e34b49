#include "render/gl/distortion.h"

#include <algorithm>

#include "core/base/jobs.h"

namespace mullion::gl {
namespace {

bool distorts(const Lens& lens) {
  return lens.k1 != 0 || lens.k2 != 0 || lens.k3 != 0 || lens.p1 != 0 || lens.p2 != 0;
}

void sample(const Rgba& image, const Vec2& pixel, std::uint8_t* rgba) {
  const Vec2 place =
      (pixel.array() - 0.5).max(0).min(Eigen::Array2d(image.width, image.height) - 1.001);
  const int x = static_cast<int>(place.x());
  const int y = static_cast<int>(place.y());
  const auto along = [&](int row, int channel) {
    const std::uint8_t* left = &image.bytes[4 * (static_cast<std::size_t>(row) * image.width + x)];
    return std::lerp(left[channel], left[4 + channel], place.x() - x);
  };
  for (int channel = 0; channel < 4; ++channel) {
    rgba[channel] = static_cast<std::uint8_t>(
        std::lround(std::lerp(along(y, channel), along(y + 1, channel), place.y() - y)));
  }
}

}  // namespace

Lens pinholeCovering(const Lens& lens) {
  if (!distorts(lens)) {
    return lens;
  }
  const Vec2 size(lens.width, lens.height);
  // No real lens needs more room than this, whatever its numbers say.
  const Box2 limit(-size / 2, 1.5 * size);
  Box2 seen;
  for (const double a : {0.0, 0.5, 1.0}) {
    for (const double b : {0.0, 0.5, 1.0}) {
      const Vec2 pixel =
          lens.principal_px + lens.focal_px * lens.rayFromPixel({a * size.x(), b * size.y()});
      seen.extend(limit.contains(pixel) ? pixel : Vec2(a * size.x(), b * size.y()));
    }
  }
  return {.width = static_cast<int>(seen.sizes().x()) + 2,
          .height = static_cast<int>(seen.sizes().y()) + 2,
          .focal_px = lens.focal_px,
          .principal_px = lens.principal_px - seen.min()};
}

Rgba distort(Rgba image, const Lens& pinhole, const Lens& lens) {
  if (!distorts(lens)) {
    return image;
  }
  Rgba result{lens.width, lens.height,
              std::vector<std::uint8_t>(std::size_t{4} * lens.width * lens.height)};
  parallelFor(lens.height, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < lens.width; ++x) {
      const Vec2 pixel = pinhole.pixelFromRay(lens.rayFromPixel({x + 0.5, y + 0.5}));
      if (pixel.allFinite()) {
        sample(image, pixel, &result.bytes[4 * (row * lens.width + x)]);
      }
    }
  });
  return result;
}

}  // namespace mullion::gl
