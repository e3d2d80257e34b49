#pragma once

#include <cstdint>

#include "capture/survey/job.h"

namespace mullion::survey {

/// The poses, lenses and values that the survey holds.
Estimate storedEstimate(const Job& job);

/// No poses, typical lenses, and random values that make a valid building, drawn from `seed`.
Estimate blankEstimate(const Job& job, std::uint64_t seed);

/// Gives a rough pose to each photo that has none and whose marks allow one, and rough values to
/// the parameters that only those photos show. False if there is no such photo.
bool placeMorePhotos(Job& job, Estimate& estimate);

/// Places a photo afresh among the others, and keeps the new pose if its marks fit better.
bool replacePhoto(Job& job, Estimate& estimate, std::size_t photo);

/// Escapes a local minimum in which one mark holds a parameter against two others. Each outlier
/// proposes a value for each parameter of its line, and a value that fits the marks better is kept.
/// False if none is.
bool revoteParameters(Job& job, Estimate& estimate);

/// A robust sum of the marks' errors, in which a mark with no camera counts as wrong.
double lossOf(const Job& job, const Estimate& estimate, const Indices& marks);

}  // namespace mullion::survey
