#pragma once

#include "capture/stripes/signal.h"

namespace mullion::stripes {

/// The local period of a profile, at each of its places. Every period within `range` is scored
/// everywhere, and the Viterbi algorithm takes the best smooth path through the scores.
Signal periodsOf(const Signal& profile, const Signal& support, const Vec2& range);

}  // namespace mullion::stripes
