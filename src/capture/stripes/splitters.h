#pragma once

#include <optional>

#include "capture/stripes/signal.h"

namespace mullion::stripes {

/// Where a profile passes from one repeat to the next.
struct Splitters {
  /// From the first stripe's start to the last one's end.
  std::vector<double> places;
  /// For each stripe, whether it interrupts the pattern.
  std::vector<bool> is_odd;
  /// How like each other the stripes are, up to 1.
  double likeness = 0;
  /// The deviation within the usual stripe.
  double contrast = 0;
};

/// Finds the splitters between `ends`; `support` says how far each value can be trusted. With a
/// count, there are that many stripes, whatever the profile shows.
Splitters findSplitters(const Signal& profile, const Signal& support, const Vec2& ends,
                        std::optional<bool> is_regular, std::optional<int> count);

}  // namespace mullion::stripes
