#pragma once

#include "core/json/field.h"
#include "core/scenery/scenery.h"

namespace mullion::inline document {

Scenery readScenery(const Field& root);
/// What is as usual is left out.
void writeScenery(const Scenery& scenery, Json& root);

}  // namespace mullion::inline document
