#pragma once

#include "mullion/project.h"
#include "project/project_file.h"
#include "project/unmarked.h"

namespace mullion {

struct Project::State {
  Document document;
  /// The file that it came from, for messages.
  std::string source;
  /// Copies of a project share it.
  std::shared_ptr<KnownFile> known = std::make_shared<KnownFile>();

  /// The same project after an edit.
  std::shared_ptr<const State> with(Document edited) const {
    return std::make_shared<State>(State{std::move(edited), source, known});
  }
  /// The document, with a style captured for any layouts that have none yet.
  Document styled(const Progress& progress) const;
};

/// With these warnings before the result's own.
CaptureReport captureReportOf(const UnmarkedResult& result, std::vector<std::string> warnings);

struct BuildingStyle::State {
  Style style;
  /// The file that its rules came from, for messages.
  std::string source;
};

}  // namespace mullion
