#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Finds the centres of `photos`, which have rotations, and the parameters that are not `settled`,
/// with no starting values: each mark's line must lie in the plane through its camera and stroke,
/// which is linear in both. Angles stay as they are. Leaves the job's model at the result.
void positionPhotos(Job& job, Estimate& estimate, const Indices& photos,
                    const std::vector<bool>& settled);

}  // namespace mullion::survey
