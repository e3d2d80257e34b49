#pragma once

#include <cmath>

namespace mullion::inline core {

/// Never -0, which would be printed.
inline double toThousandths(double value) {
  return std::round(1000 * value) / 1000 + 0.0;
}

/// Still in metres.
inline double toMillimetres(double metres) {
  return toThousandths(metres);
}

}  // namespace mullion::inline core
