#pragma once

#include <string>
#include <vector>

#include "core/grammar/style.h"
#include "document/layout.h"
#include "document/source_photo.h"
#include "mullion/progress.h"

namespace mullion::facade {

struct CapturedStyle {
  Style style;
  /// Sentences for the user, on groups that no photo shows.
  std::vector<std::string> warnings;
};

/// Rules from the layouts, and terminals from the photos.
CapturedStyle captureStyle(const Massing& massing, const Facades& facades,
                           const std::vector<SourcePhoto>& photos, const StyleOptions& options = {},
                           const Progress& progress = {});

}  // namespace mullion::facade
