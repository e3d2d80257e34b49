#include "core/scenery/textures.h"

#include <algorithm>

#include "core/base/jobs.h"
#include "core/base/random.h"
#include "core/scenery/noise.h"

namespace mullion::inline core {
namespace {

void paint(Image& image, int x, int y, const Vec3& rgb) {
  std::ranges::copy(rgb.cwiseMax(0).cwiseMin(255).cast<std::uint8_t>().eval(), image.at(x, y));
}

/// `colour` is given each pixel's column and row.
Image painted(int side, const std::function<Vec3(int, int)>& colour) {
  Image image = Image::black(side, side);
  parallelFor(side, [&](std::size_t row) {
    for (int x = 0; x < side; ++x) {
      paint(image, x, static_cast<int>(row), colour(x, static_cast<int>(row)));
    }
  });
  return image;
}

constexpr int cover_side = 512;

/// With `features` across the picture.
double mottle(int x, int y, std::uint32_t seed, int features, int octaves) {
  const double scale = static_cast<double>(features) / cover_side;
  return fractalNoise(x * scale, y * scale, seed, features, octaves, 0.8);
}

double speckle(int x, int y) {
  return 2 * hashed(x, y, 99) - 1;
}

Vec3 grassAt(int x, int y) {
  const double dryness = std::clamp(0.35 + 0.3 * mottle(x, y, 1, 12, 3), 0.0, 1.0);
  const Vec3 hue = Vec3(78, 98, 54) + dryness * Vec3(44, 26, 18);
  return hue * (1 + 0.17 * mottle(x, y, 5, 64, 3) + 0.2 * speckle(x, y));
}

Vec3 pavingAt(int x, int y) {
  const auto slab = static_cast<int>(std::lround(cover_side * paving_slab_m / cover_period_m));
  const int course = y / slab;
  const int along = (x + course * slab / 2) % cover_side;
  const bool is_joint = along % slab == 0 || y % slab == 0;
  const double tone = 1 + 0.11 * (hashed(along / slab, course, 2) - 0.5);
  return Vec3(168, 163, 154) *
         ((is_joint ? 0.62 : tone) + 0.025 * mottle(x, y, 3, 16, 3) + 0.04 * speckle(x, y));
}

Vec3 roadAt(int x, int y) {
  return Vec3(92, 92, 94) * (1 + 0.03 * mottle(x, y, 4, 8, 3) + 0.13 * speckle(x, y));
}

}  // namespace

Image coverPicture(Cover cover) {
  return painted(cover_side, cover == Cover::grass    ? grassAt
                             : cover == Cover::paving ? pavingAt
                                                      : roadAt);
}

Image noisePicture() {
  constexpr int side = 256;
  return painted(side, [](int x, int y) {
    const auto cloud = [&](std::uint32_t seed, int features, int octaves, double falloff) {
      const double scale = static_cast<double>(features) / side;
      return 128 + 90 * fractalNoise(x * scale, y * scale, seed, features, octaves, falloff);
    };
    return Vec3(cloud(10, 8, 4, 0.7), cloud(20, 6, 5, 0.55), cloud(30, 16, 3, 0.6));
  });
}

Image leafPicture() {
  constexpr int side = 128;
  constexpr int leaves = 46;
  constexpr int length = 9;
  Image image = painted(side, [](int, int) { return Vec3(170, 128, 0); });
  Random random(1);
  for (int i = leaves; i-- > 0;) {
    const double bearing = random.uniform(0, radians(360));
    const double out = (side / 2.0 - length - 2) * std::sqrt(static_cast<double>(i) / leaves);
    const Vec2 middle =
        Vec2::Constant(side / 2.0) + out * Vec2(std::cos(bearing), std::sin(bearing));
    const Eigen::Rotation2Dd to_leaf(random.normal(0.8) - bearing);
    const double lightness = random.uniform(110, 235);
    const double yellowness = random.uniform(0, 255);
    for (int down = -length; down <= length; ++down) {
      for (int across = -length; across <= length; ++across) {
        const Vec2 place = to_leaf * Vec2(across, down) / length;
        if (std::abs(place.y()) < 0.5 * (1 - place.x() * place.x())) {
          paint(image, static_cast<int>(middle.x()) + across, static_cast<int>(middle.y()) + down,
                {lightness * (place.y() > 0 ? 1 : 0.88), yellowness, 255});
        }
      }
    }
  }
  return image;
}

}  // namespace mullion::inline core
