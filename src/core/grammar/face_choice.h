#pragma once

#include <cstddef>
#include <span>

#include "core/grammar/rules.h"

namespace mullion::inline core {

FaceProfile profileOf(const Face& face);

/// Whether the two have the same corners and width.
bool isJustLike(const FaceProfile& a, const FaceProfile& b);

/// The index of the captured face that best suits `wanted`, by its corners, its width and how
/// well it was seen. A face just like a captured one gets that one; otherwise doors go to the
/// entrance and nowhere else.
std::size_t chooseFace(std::span<const FaceProfile> captured, const FaceProfile& wanted);

}  // namespace mullion::inline core
