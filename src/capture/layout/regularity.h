#pragma once

#include "capture/layout/evidence.h"

namespace mullion::layout {

/// Keeps the detections that are confident, or in line with confident ones; adds the windows that
/// their rows and columns imply where the face is hidden; and aligns them all.
void regularise(Evidence& evidence);

}  // namespace mullion::layout
