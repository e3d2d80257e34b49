#pragma once

#include <optional>

#include "document/document.h"

namespace mullion::editor {

/// Windows keep their size, so a low building that just misses a floor shows a blank storey. This
/// is how much higher its walls must be for that floor, if that is little.
std::optional<double> heightToNextFloor(const Building& building);

}  // namespace mullion::editor
