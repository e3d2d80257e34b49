#pragma once

#include <optional>

#include "capture/stripes/signal.h"
#include "core/geometry/polygon.h"
#include "core/image/image.h"
#include "document/tracing.h"

namespace mullion::stripes {

struct Stripes {
  int count() const { return static_cast<int>(is_odd.size()); }
  bool isRegular() const;
  /// How far the borders are from straight, as a part of their length.
  double bend() const;

  /// In pixels, one more than the stripes, from the left or the top. All run the same way.
  std::vector<Polyline> borders;
  /// For each stripe, whether it interrupts the pattern, as a plant floor does.
  std::vector<bool> is_odd;
  double direction_degrees = 0;
  /// How similar the stripes are, up to 1, and how much one varies across, in levels of 255.
  double likeness = 0;
  double contrast = 0;
  /// The width of the typical stripe.
  double width_px = 0;
};

/// Each family that repeats in an outline, the clearest first: one or two. Throws Error, with the
/// cause, if there is none.
std::vector<Stripes> findStripes(const Image& photo, const Ring& outline,
                                 const StripeOverrides& overrides = {});

}  // namespace mullion::stripes
