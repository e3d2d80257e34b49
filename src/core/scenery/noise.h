#pragma once

#include <cstdint>

namespace mullion::inline core {

/// A number from 0 to 1 that depends on all three.
double hashed(int x, int y, std::uint32_t seed);

/// Smooth noise from -1 to 1, with features a unit wide. It repeats after `period` units.
double smoothNoise(double x, double y, std::uint32_t seed, int period = 1 << 20);

/// Octaves of it, each half as wide and `falloff` times as strong as the last.
double fractalNoise(double x, double y, std::uint32_t seed, int period, int octaves,
                    double falloff = 0.5);

}  // namespace mullion::inline core
