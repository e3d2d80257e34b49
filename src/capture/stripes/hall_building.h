#pragma once

#include "capture/stripes/hall.h"
#include "core/grammar/style.h"
#include "core/image/image.h"

namespace mullion::stripes {

/// Blocks that stand on each other: `wall`, `platform`, `hall`, `eaves`, `storey2`, `eaves2` ...
/// `roof`, and `gables`. All follow the parameters `width` and `depth`.
Massing massingOf(const Hall& hall);

Style styleOf(const Hall& hall, const Image& photo);

/// The name of the block that a tier's walls form.
std::string storeyName(std::size_t tier);

}  // namespace mullion::stripes
