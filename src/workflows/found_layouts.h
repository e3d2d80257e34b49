#pragma once

#include <optional>

#include "workflows/unmarked.h"

// Layouts that are found with no help.

namespace mullion::layout {
struct Elevation;
}  // namespace mullion::layout

namespace mullion::workflows {

/// Those of one wall of a building, or of all that the solved photos show. What has been laid out
/// already is kept. Throws Error if no photo shows a wall.
Facades foundFacades(const Document& document, const Building& building,
                     const std::optional<FaceRef>& only = {}, const Progress& progress = {});

/// Takes the photo for a flat elevation. It gets a camera so far off that it has no perspective,
/// and a laid out block of its own is added. `read` is given what was seen in the picture.
void addElevation(Document& document, std::size_t photo, layout::Elevation* read = nullptr);

/// Lays out the building that has been found, if there is one; where that fails, it says why.
UnmarkedResult withLayouts(UnmarkedResult result, const Progress& progress = {});

/// The whole way from photos to a building that is laid out. One photo with no perspective is
/// taken for an elevation. Throws Error as `solvePhotos` does.
UnmarkedResult capturePhotos(Document document, const UnmarkedOptions& options,
                             const Progress& progress = {});

}  // namespace mullion::workflows
