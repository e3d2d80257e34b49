#pragma once

#include <cmath>

namespace mullion {

/// Still in metres, and never -0, which would be printed.
inline double toMillimetres(double metres) {
  return std::round(1000 * metres) / 1000 + 0.0;
}

}  // namespace mullion
