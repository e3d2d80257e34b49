#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Masks out occluders, such as bushes, lamp posts, people and sky: the parts of each sample that
/// differ from what most of its group shows at that place in the cell, or from what other photos
/// show of the same member. Blinds and reflections stay. The colours must have been equalised.
void maskOccluders(GroupSamples& group);

}  // namespace mullion::facade
