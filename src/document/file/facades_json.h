#pragma once

#include "core/json/field.h"
#include "document/layout.h"

namespace mullion::inline document {

/// From a building's `groups`, `floors` and `layouts`.
Facades readFacades(const Field& building);
void writeFacades(const Facades& facades, Json& building);

/// From `depth`, `flare` and `panels`, which a group and a terminal both have.
Relief readRelief(const Field& owner);
void writeRelief(const Relief& relief, Json& owner);

}  // namespace mullion::inline document
