#include "synthetic/film.h"

#include <algorithm>
#include <cmath>

#include "core/base/jobs.h"

namespace mullion::synthetic {
namespace {

/// From 1 for two pixels on the same flat surface, down to 0.
double likeness(const Light& a, const Light& b) {
  constexpr double plane_tolerance_m = 0.03;
  const double off_plane = a.normal.dot(b.position - a.position) / plane_tolerance_m;
  const double unlike = 8 * (a.normal - b.normal).squaredNorm() + off_plane * off_plane;
  return 1 / ((1 + unlike) * (1 + unlike));
}

Rgb smoothedAmbient(const Film& film, int x, int y) {
  constexpr int reach = 3;
  const auto at = [&](int column, int row) -> const Light& {
    return film.pixels[static_cast<std::size_t>(row) * film.width + column];
  };
  const Light& centre = at(x, y);
  Rgb ambient = Rgb::Zero();
  Rgb albedo = Rgb::Constant(1e-9);
  for (int row = std::max(y - reach, 0); row <= std::min(y + reach, film.height - 1); ++row) {
    for (int column = std::max(x - reach, 0); column <= std::min(x + reach, film.width - 1);
         ++column) {
      const Light& other = at(column, row);
      const int distance2 = (row - y) * (row - y) + (column - x) * (column - x);
      const double weight = likeness(centre, other) / (4 + distance2);
      ambient += weight * other.ambient;
      albedo += weight * other.albedo;
    }
  }
  return centre.albedo * ambient / albedo;
}

std::uint8_t encoded(double light) {
  constexpr double knee = 0.6;
  const double linear =
      light < knee ? light : knee + (1 - knee) * std::tanh((light - knee) / (1 - knee));
  const double value =
      linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
  return static_cast<std::uint8_t>(std::lround(255 * std::clamp(value, 0.0, 1.0)));
}

}  // namespace

Image develop(const Film& film, double exposure) {
  Image image = Image::black(film.width, film.height);
  parallelFor(film.height, [&](std::size_t row) {
    const int y = static_cast<int>(row);
    for (int x = 0; x < film.width; ++x) {
      const Rgb light = film.pixels[row * film.width + x].sharp + smoothedAmbient(film, x, y);
      for (int channel = 0; channel < 3; ++channel) {
        image.at(x, y)[channel] = encoded(exposure * light[channel]);
      }
    }
  });
  return image;
}

}  // namespace mullion::synthetic
