#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/massing/solid.h"
#include "document/source_photo.h"
#include "mullion/progress.h"

namespace mullion::facade {

/// The blocks with the photos projected on them, for a building that has no style yet. Each face
/// is a terminal of its own; what no photo shows stays grey.
Elements projectPhotos(const std::vector<Solid>& solids, const std::vector<SourcePhoto>& photos,
                       const Progress& progress = {});

}  // namespace mullion::facade
