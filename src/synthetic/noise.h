#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/base/random.h"

namespace mullion::synthetic {

/// A number from 0 to 1 for each cell of a grid.
inline double cellNoise(double x, double y, std::uint64_t seed) {
  const auto cell = [](double value) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::floor(value)));
  };
  const std::uint64_t bits =
      scramble(cell(x) * 0x9e3779b97f4a7c15U + cell(y) * 0xc2b2ae3d27d4eb4fU +
               seed * 0x165667b19e3779f9U + 1);
  return static_cast<double>(bits >> 11U) * 0x1p-53;
}

inline double fractionOf(double value) {
  return value - std::floor(value);
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
inline double smoothStep(double low, double high, double value) {
  const double t = std::clamp((value - low) / (high - low), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// From 0 to 1, with features about one unit wide.
inline double smoothNoise(double x, double y, std::uint64_t seed) {
  const double across = smoothStep(0, 1, fractionOf(x));
  const auto row = [&](double at) {
    const double left = cellNoise(x, at, seed);
    return left + across * (cellNoise(x + 1, at, seed) - left);
  };
  const double below = row(y);
  return below + smoothStep(0, 1, fractionOf(y)) * (row(y + 1) - below);
}

/// Smooth noise with finer and finer detail, from 0 to 1.
inline double fractalNoise(double x, double y, int octaves, std::uint64_t seed) {
  double sum = 0;
  double total = 0;
  double weight = 1;
  for (int octave = 0; octave < octaves; ++octave) {
    sum += weight * smoothNoise(x, y, seed + octave);
    total += weight;
    weight *= 0.55;
    // Turning each octave hides the grid.
    const double turned_x = 1.7 * x + 1.2 * y;
    y = 1.7 * y - 1.2 * x;
    x = turned_x;
  }
  return sum / total;
}

}  // namespace mullion::synthetic
