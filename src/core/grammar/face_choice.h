#pragma once

#include <cstddef>
#include <span>

#include "core/grammar/rules.h"

namespace mullion {

FaceProfile profileOf(const Face& face);

/// The index of the captured face that best suits `wanted`, by its corners, its width and how
/// well it was seen. A face just like a captured one gets that one; otherwise doors go to the
/// entrance and nowhere else.
std::size_t chooseFace(std::span<const FaceProfile> captured, const FaceProfile& wanted);

}  // namespace mullion
