#pragma once

#include "core/grammar/model.h"
#include "core/grammar/style.h"

namespace mullion {

/// Gives the wall cells of each face that lies where it was captured that face's own picture.
void showFacePictures(const Style& style, Model& model);

}  // namespace mullion
