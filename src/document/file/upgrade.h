#pragma once

#include "core/json/field.h"

namespace mullion::inline document {

/// Turns a `project.json` of an earlier format into one of this version's, by adding keys. Throws
/// Error if it is of a later format, or is not shaped like a project.
void upgrade(Json& project);

}  // namespace mullion::inline document
