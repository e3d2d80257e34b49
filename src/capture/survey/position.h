#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Linear initialisation of the centres of `photos`, which must have rotations, and of the
/// parameters that are not `settled`. Each mark's line must lie in the plane through its camera and
/// stroke, a constraint that is linear in both, so no starting values are needed. Angles are not
/// changed. Leaves the job's model at the result.
void positionPhotos(Job& job, Estimate& estimate, const Indices& photos,
                    const std::vector<bool>& settled);

}  // namespace mullion::survey
