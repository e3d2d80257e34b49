#pragma once

#include "core/json/field.h"
#include "core/massing/massing.h"

namespace mullion::inline document {

/// From a building's `parameters` and `blocks`.
Massing readMassing(const Field& building);
void writeMassing(const Massing& massing, Json& building);

}  // namespace mullion::inline document
