#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Distrusts the parts of each sample that differ from what most of its group shows at that
/// place in the cell, or from what the other photos show of the same member: bushes, lamp posts,
/// people, sky. Blinds and reflections stay. The colours must have been equalised.
void maskOccluders(GroupSamples& group);

}  // namespace mullion::facade
