#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Gives a rotation to each photo of `marks` that has two of them parallel and a third across,
/// and a focal length and distortion to their lenses if unknown. The marks' lines must already
/// have their true directions. Returns those photos; their centres mean nothing yet.
Indices orientPhotos(Job& job, Estimate& estimate, const Indices& marks);

/// Sets a parameter that turns a block to the angle that suits `marks` best, whose photos have
/// rotations.
void orientBlock(Job& job, Estimate& estimate, Eigen::Index angle, const Indices& marks);

/// How unlikely a photo's rotation is on grounds other than fit: it is upside down, or the marked
/// faces look away. One unit is as bad as a mark that is a little off.
double implausibility(const Job& job, const Estimate& estimate, std::size_t photo);

}  // namespace mullion::survey
