#include "capture/facade/stock_materials.h"

#include <algorithm>

#include "core/base/random.h"

namespace mullion::facade {
namespace {

void paint(Image& image, int x, int y, const Vec3& rgb) {
  for (int channel = 0; channel < 3; ++channel) {
    image.at(x, y)[channel] = static_cast<std::uint8_t>(std::clamp(rgb[channel], 0.0, 255.0));
  }
}

}  // namespace

WallTexture slates() {
  constexpr int slate_width = 24;
  constexpr int slate_height = 16;
  constexpr int side = 384;
  constexpr double pixels_per_m = 75;
  WallTexture material{Image::black(side, side), Vec2::Constant(side / pixels_per_m)};
  Random noise(1);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const int course = y / slate_height;
      const int along = (x + course * slate_width / 2) % side;
      Random slate(course * side + along / slate_width);
      const double tone = 1 + slate.normal(0.06);
      const double warmth = slate.normal(1.5);
      // Each course shades the top of the one below.
      const double lap = 1 - 0.35 * std::exp(-0.7 * (y % slate_height));
      const double joint = along % slate_width == 0 ? 0.75 : 1;
      paint(material.image, x, y,
            Vec3(98 + warmth, 102, 109 - warmth) * (tone * lap * joint + noise.normal(0.02)));
    }
  }
  return material;
}

WallTexture fineTexture(const Vec3& rgb) {
  constexpr int side = 128;
  WallTexture material{Image::black(side, side), Vec2::Constant(4)};
  Random noise(1);
  for (int i = 0; i < side * side; ++i) {
    paint(material.image, i % side, i / side, rgb * (1 + noise.normal(0.025)));
  }
  return material;
}

}  // namespace mullion::facade
