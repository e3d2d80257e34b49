#pragma once

#include <vector>

namespace mullion::inline core {

/// The value that this part of them lie below; 0 if there are none.
double quantile(std::vector<double> values, double part);

/// Of an even number, the upper one.
double medianOf(std::vector<double> values);

}  // namespace mullion::inline core
