#include "editor/units.h"

#include <fmt/core.h>

namespace mullion::editor {

double unitLength(Units units) {
  return units == Units::feet ? 0.3048 : 1;
}

std::string lengthText(double length_m, Units units, std::optional<double> deviation_m) {
  const double unit = unitLength(units);
  // A deviation that would print as zero gets another digit.
  const int digits = deviation_m && *deviation_m / unit < 0.005 ? 3 : 2;
  return fmt::format("{:.{}f}{} {}", length_m / unit, digits,
                     deviation_m ? fmt::format(" ±{:.{}f}", *deviation_m / unit, digits) : "",
                     units == Units::feet ? "ft" : "m");
}

}  // namespace mullion::editor
