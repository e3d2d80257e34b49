#pragma once

#include <vector>

#include "capture/facade/source_photo.h"
#include "core/grammar/model.h"
#include "core/massing/solid.h"
#include "mullion/progress.h"

namespace mullion {

/// The blocks with the photos projected on them, for a building that has no style yet. Each face
/// is a terminal of its own; what no photo shows stays grey.
Model projectPhotos(const std::vector<Solid>& solids, const std::vector<SourcePhoto>& photos,
                    const Progress& progress = {});

}  // namespace mullion
