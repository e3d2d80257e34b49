#pragma once

#include "capture/facade/samples.h"

namespace mullion {

/// Distrusts the parts of each sample that differ from what most of its group shows at that
/// place in the cell: bushes, lamp posts, sky. The colours must have been equalised.
void maskOccluders(GroupSamples& group);

}  // namespace mullion
