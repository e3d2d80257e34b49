#pragma once

#include "capture/blocks/site.h"
#include "capture/survey/survey.h"

namespace mullion::blocks {

/// Proposes a mark wherever a photo has a long edge just where an edge of the massing projects. A
/// wall's edge with no such match is marked at its projection, so that a solve keeps it there until
/// the user moves the mark.
std::vector<Mark> proposeMarks(const sfm::Reconstruction& scene, const Massing& massing);

}  // namespace mullion::blocks
