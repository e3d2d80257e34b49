#pragma once

#include <optional>

#include "core/elements/elements.h"
#include "document/document.h"
#include "mullion/progress.h"

// The edits that make new buildings, and what follows from a building.

namespace mullion::workflows {

/// Gives the building the style; a mesh's is first cut into one that dresses faces. Throws Error if
/// the rules fail on it.
void pasteStyle(Building& building, const Style& style);
/// On every building.
Document pasteStyle(Document document, const Style& style);

/// Scales a building's blocks. Its features repeat instead of stretching.
Document resizeBuilding(Document document, std::size_t index, const Vec3& scale);

/// Whether it has no style yet, and solved photos can be projected on its blocks instead.
bool showsPhotos(const Document& document, const Building& building);

/// As `elementsOf`, but with its photos projected on its blocks if it `showsPhotos` and none of
/// them is missing.
Elements appearanceOf(const Document& document, const Building& building,
                      const Progress& progress = {});

}  // namespace mullion::workflows
