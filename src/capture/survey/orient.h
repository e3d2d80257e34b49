#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Initialises rotations from line directions, by random sampling. Each photo of `marks` needs two
/// parallel marks and a third across them; an unknown lens also gets a focal length and distortion.
/// The marks' lines must already have their true directions. Returns the photos that were oriented;
/// their centres are not yet valid.
Indices orientPhotos(Job& job, Estimate& estimate, const Indices& marks);

/// Sets `angle`, a parameter that turns a block, to the value that fits `marks` best. Their photos
/// must have rotations.
void orientBlock(Job& job, Estimate& estimate, Eigen::Index angle, const Indices& marks);

/// A prior cost on a photo's rotation: high if the photo is upside down, or the marked faces look
/// away from the camera. One unit is as bad as a mark that is a little off.
double implausibility(const Job& job, const Estimate& estimate, std::size_t photo);

}  // namespace mullion::survey
