#pragma once

#include "document/document.h"

namespace mullion::inline document {

/// A box, and on it a roof of the given form, which together have this size.
Building boxBuilding(const Vec3& size_m, const RoofForm& roof);

/// Moves it to the right of the buildings that are there.
void addBeside(Document& document, Building building);

}  // namespace mullion::inline document
