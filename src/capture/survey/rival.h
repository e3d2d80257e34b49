#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Whether a clearly different pose fits a photo as well, by taking a mark that was outvoted in
/// place of one that was kept. Two verticals that disagree do so: either could be the wrong one.
bool hasRivalPose(const Job& job, const Estimate& estimate, std::size_t photo);

}  // namespace mullion::survey
