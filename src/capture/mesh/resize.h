#pragma once

#include "capture/mesh/assembly.h"

namespace mullion::mesh {

/// Makes the building longer along an axis of its frame, or shorter, by moving its high end. Whole
/// bays or floors are added or left out, and the attachments share what remains.
void lengthen(Assembly& assembly, int axis, double change_m);

/// Lengthens some of the building's pieces, by their high or their low end. Whatever is attached
/// beyond that end follows, and an opening that they are welded into is resized with them.
void lengthenRegion(Assembly& assembly, const Indices& region, int axis, double change_m,
                    bool at_high_end);

}  // namespace mullion::mesh
