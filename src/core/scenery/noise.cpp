#include "core/scenery/noise.h"

#include <cmath>

#include "core/base/random.h"

namespace mullion::inline core {

double hashed(int x, int y, std::uint32_t seed) {
  const std::uint64_t place =
      std::uint64_t{static_cast<std::uint32_t>(x)} << 32U | static_cast<std::uint32_t>(y);
  return static_cast<double>(scramble(place + (seed + 1) * 0x9e3779b97f4a7c15U) >> 11U) * 0x1p-53;
}

double smoothNoise(double x, double y, std::uint32_t seed, int period) {
  const double left = std::floor(x);
  const double top = std::floor(y);
  const auto wrapped = [&](double at) {
    return static_cast<int>(at - period * std::floor(at / period));
  };
  const auto eased = [](double part) { return part * part * (3 - 2 * part); };
  const int first = wrapped(left);
  const int second = first + 1 == period ? 0 : first + 1;
  const auto along = [&](int row) {
    const double start = hashed(first, row, seed);
    return start + (hashed(second, row, seed) - start) * eased(x - left);
  };
  const double above = along(wrapped(top));
  return 2 * (above + (along(wrapped(top + 1)) - above) * eased(y - top)) - 1;
}

double fractalNoise(double x, double y, std::uint32_t seed, int period, int octaves,
                    double falloff) {
  double sum = 0;
  double total = 0;
  double weight = 1;
  for (int octave = 0, scale = 1; octave < octaves; ++octave, scale *= 2) {
    // Shifted, so that the octaves' lattices do not line up.
    sum += weight * smoothNoise(x * scale + 0.37 * octave, y * scale + 0.61 * octave, seed + octave,
                                period * scale);
    total += weight * weight;
    weight *= falloff;
  }
  return sum / std::sqrt(total);
}

}  // namespace mullion::inline core
