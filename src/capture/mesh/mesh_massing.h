#pragma once

#include "capture/mesh/assembly.h"
#include "core/massing/massing.h"

namespace mullion::mesh {

/// The ground's height: the mesh's lowest point, or if its walls end on a slope, the top of the
/// slope, so that the building does not float.
double groundOf(const Soup& soup);

/// A few blocks with the building's bulk, in the world: prisms on its outlines, and pitched roofs.
/// The first is turned as the assembly's frame is.
Massing massingOf(const Assembly& assembly);

}  // namespace mullion::mesh
