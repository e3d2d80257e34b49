#pragma once

#include "capture/layout/evidence.h"

namespace mullion::layout {

/// The occluders in front of a facade that only one picture shows: plants, and things in the street
/// whose colours the wall has nowhere higher up. The evidence is in metres.
std::vector<Box2> clutterIn(const Evidence& evidence);

}  // namespace mullion::layout
