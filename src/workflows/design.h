#pragma once

#include <optional>

#include "core/elements/elements.h"
#include "document/document.h"
#include "mullion/progress.h"

// The edits that make new buildings, and what follows from a building.

namespace mullion::workflows {

/// Gives every building the style; a mesh's is first cut into one that dresses faces. Throws Error
/// if the rules fail on one.
Document pasteStyle(Document document, const Style& style);

/// Scales the first building's blocks. Its features repeat instead of stretching.
Document resizeFirstBuilding(Document document, const Vec3& scale);

/// As `modelOf`, but a marked building with no style shows its photos, projected on its blocks,
/// unless one of them is missing.
Elements appearanceOf(const Document& document, const Building& building,
                      const Progress& progress = {});

}  // namespace mullion::workflows
