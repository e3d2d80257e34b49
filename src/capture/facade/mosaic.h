#pragma once

#include "capture/facade/material.h"

// Whole pictures, pieced together from the trusted parts of samples.

namespace mullion::facade {

/// A sample of a group of fixed size, with its hidden parts filled: from the member's other
/// photos, from other members, from its own mirror image if it is symmetric, and at last from
/// the nearest pixels.
Image completed(const Sample& sample, const GroupSamples& group);

/// A mosaic of one member of a group that repeats sideways, from its best photos, filled with the
/// group's material where no photo shows it. Nothing if the photos show little of the member, or
/// show it too coarsely.
std::optional<Image> mosaicOf(std::size_t member, const GroupSamples& group,
                              const WallTexture& material, const Face& face);

}  // namespace mullion::facade
