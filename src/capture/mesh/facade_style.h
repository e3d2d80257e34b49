#pragma once

#include "capture/mesh/assembly.h"
#include "core/grammar/style.h"
#include "core/massing/solid.h"

namespace mullion::mesh {

/// A style that dresses any blocks as this building's richest wall is dressed. Its terminals are
/// that wall's bay, cut from the ground floor, a typical floor and the top. `solids` are the
/// building's own.
Style facadeStyleOf(const Assembly& assembly, const std::vector<Solid>& solids);

}  // namespace mullion::mesh
