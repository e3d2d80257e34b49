#pragma once

#include "capture/layout/evidence.h"

namespace mullion::layout {

/// Keeps the sightings that are sure, or that stand in line with sure ones; adds the windows that
/// their rows and columns call for where the face is hidden; and straightens them.
void regularise(Evidence& evidence);

}  // namespace mullion::layout
