#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>

namespace mullion::inline core {

double quantile(std::vector<double> values, double part) {
  if (values.empty()) {
    return 0;
  }
  const auto place = values.begin() + std::lround(part * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

double medianOf(std::vector<double> values) {
  return quantile(std::move(values), 0.5);
}

}  // namespace mullion::inline core
