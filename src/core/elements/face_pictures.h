#pragma once

#include "core/elements/elements.h"
#include "core/grammar/style.h"

namespace mullion::inline core {

/// Gives the wall cells of each face that lies where it was captured that face's own picture.
void showFacePictures(const Style& style, Elements& elements);

}  // namespace mullion::inline core
