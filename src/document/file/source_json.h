#pragma once

#include <string_view>

#include "core/json/field.h"
#include "document/document.h"

namespace mullion::inline document {

/// The word for the source that a building's other keys imply.
std::string_view impliedSource(const Field& building);

/// From a building's `source`, `guessed_faces`, `tower`, `tracing` and `mesh`.
void readSources(const Field& field, const std::vector<Photo>& photos, Building& building);
void writeSources(const Building& building, const std::vector<Photo>& photos, Json& json);

}  // namespace mullion::inline document
