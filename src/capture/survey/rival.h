#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Whether a photo's pose is ambiguous: a clearly different pose fits as well once an outlier is
/// swapped for an inlier. Two verticals that disagree are an example, since either could be wrong.
bool hasRivalPose(const Job& job, const Estimate& estimate, std::size_t photo);

}  // namespace mullion::survey
