#pragma once

#include <optional>

#include "capture/mesh/assembly.h"
#include "core/massing/massing.h"

namespace mullion::mesh {

/// The exact prisms of a mesh that is only upright walls and level faces a storey or more apart, as
/// a massing is drawn in another program. Nothing for any other mesh.
std::optional<Massing> drawnMassingOf(const Assembly& assembly);

}  // namespace mullion::mesh
