#pragma once

#include "core/grammar/shape.h"

namespace mullion::inline document {

/// A style's materials, which its meshes name by their index.
using Materials = std::vector<std::shared_ptr<const Material>>;

/// Adds to `materials` those that are new.
std::string encodeShape(const Shape& shape, Materials& materials);
std::shared_ptr<const Shape> decodeShape(std::string_view bytes, const Materials& materials);

}  // namespace mullion::inline document
