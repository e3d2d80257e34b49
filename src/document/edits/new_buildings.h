#pragma once

#include "document/document.h"

namespace mullion::inline document {

/// A box, and on it a roof of the given form, which together have this size.
Building boxBuilding(const Vec3& size_m, const RoofForm& roof);

/// Moves it to the right of the buildings that are there, and gives it a new id.
void addBeside(Document& document, Building building);

/// If the capture's buildings stand too near another building, moves them and their cameras to the
/// right of all others.
void moveClearOfOthers(Document& document, CaptureId capture);

}  // namespace mullion::inline document
