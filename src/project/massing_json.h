#pragma once

#include "core/massing/massing.h"
#include "project/json_field.h"

namespace mullion {

/// From a building's `parameters` and `blocks`.
Massing readMassing(const Field& building);
void writeMassing(const Massing& massing, Json& building);

}  // namespace mullion
