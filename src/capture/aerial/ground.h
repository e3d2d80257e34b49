#pragma once

#include "document/source_photo.h"

namespace mullion::aerial {

/// The height of the ground round an outline that was drawn on one photo, in its lens's pixels: the
/// level plane on which the other photos are consistent with it. Nothing if they agree at no
/// height.
std::optional<double> groundRound(const Ring& outline_px, std::size_t photo,
                                  const std::vector<SourcePhoto>& photos);

/// Where the rays through an outline meet a level plane. Throws Error if one does not.
Ring outlineOnGround(const Ring& outline_px, const Camera& camera, double ground_m);

}  // namespace mullion::aerial
