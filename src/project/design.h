#pragma once

#include <optional>

#include "core/grammar/model.h"
#include "project/document.h"

// The edits that make new buildings, and what follows from a building.

namespace mullion {

/// A box, and on it a roof of the given form, which together have this size.
Building boxBuilding(const Vec3& size_m, const RoofForm& roof);

/// Moves it to the right of the buildings that are there.
void addBeside(Document& document, Building building);

/// Gives every building the style; a mesh's is first cut into one that dresses faces. Throws Error
/// if the rules fail on one.
Document pasteStyle(Document document, const Style& style);

/// Scales the first building's blocks. Its features repeat instead of stretching.
Document resizeFirstBuilding(Document document, const Vec3& scale);

/// The building in its style; bare if it has none.
Model modelOf(const Building& building);

/// The same, but a marked building with no style shows its photos, projected on its blocks, unless
/// one of them is missing.
Model appearanceOf(const Document& document, const Building& building,
                   const Progress& progress = {});

}  // namespace mullion
