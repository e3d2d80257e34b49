#pragma once

#include "core/massing/solid.h"

namespace mullion::inline core {

/// A block's solid in its own frame. Which vertices and faces it has does not depend on `values`.
Solid shapeOf(const Block& block, const NamedValues& values);

}  // namespace mullion::inline core
