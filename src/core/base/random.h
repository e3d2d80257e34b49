#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace mullion::inline core {

/// Scrambles a number (SplitMix64's output function).
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Seeded numbers that are the same on every platform, which <random>'s distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

  std::uint64_t bits() {
    state_ += 0x9e3779b97f4a7c15U;
    return scramble(state_);
  }
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
  }
  /// An index below `count`, which must be positive.
  std::size_t index(std::size_t count) { return bits() % count; }
  /// From `low` to `high`, both included.
  int between(int low, int high) { return low + static_cast<int>(index(high - low + 1)); }
  bool chance(double probability) { return uniform() < probability; }
  double normal(double deviation = 1) {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return deviation * radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::uint64_t state_;
};

}  // namespace mullion::inline core
