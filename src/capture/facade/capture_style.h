#pragma once

#include <string>
#include <vector>

#include "capture/facade/layout.h"
#include "capture/facade/source_photo.h"
#include "core/grammar/style.h"
#include "mullion/progress.h"

namespace mullion {

struct StyleOptions {
  /// Replace what differs from its group. What is marked as hidden is replaced in any case.
  bool find_occluders = true;
  bool equalise = true;

  bool operator==(const StyleOptions&) const = default;
};

struct CapturedStyle {
  Style style;
  /// Sentences for the user, on groups that no photo shows.
  std::vector<std::string> warnings;
};

/// Rules from the layouts, and terminals from the photos.
CapturedStyle captureStyle(const Massing& massing, const Facades& facades,
                           const std::vector<SourcePhoto>& photos, const StyleOptions& options = {},
                           const Progress& progress = {});

}  // namespace mullion
