#pragma once

#include "core/json/field.h"
#include "document/document.h"

namespace mullion::inline document {

/// From the root's `lenses`, `photos`, `captures`, `ties` and `scale_basis`. Paths are relative to
/// `folder`. A photo that names no lens is opened, and shares one with the others of its capture,
/// size and camera.
void readPhotos(const Field& root, const std::filesystem::path& folder, Document& document);
void writePhotos(const Document& document, const std::filesystem::path& folder, Json& root);

/// From a building's `marks`.
std::vector<StoredMark> readMarks(const Field& building, const std::vector<Photo>& photos);
void writeMarks(const std::vector<StoredMark>& marks, const std::vector<Photo>& photos,
                Json& building);

}  // namespace mullion::inline document
