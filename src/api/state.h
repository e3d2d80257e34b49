#pragma once

#include "document/file/project_file.h"
#include "mullion/project.h"
#include "workflows/pipeline.h"
#include "workflows/unmarked.h"

namespace mullion {

struct Project::State {
  Document document;
  /// The file that it came from, for messages.
  std::string source;
  /// Copies of a project share it.
  std::shared_ptr<KnownFile> known = std::make_shared<KnownFile>();
  /// What the styles that were pasted on it were read from.
  InputFiles style_inputs;
  /// None unless one has been selected.
  BuildingId selected;

  /// With its document's ids completed.
  static std::shared_ptr<const State> share(State state);

  /// All that no export or picture may replace.
  InputFiles inputs() const;

  /// The same project after an edit.
  std::shared_ptr<const State> with(Document edited) const {
    return share({std::move(edited), source, known, style_inputs, selected});
  }
  /// The index of the selected building.
  std::optional<std::size_t> selectedIndex() const { return indexOf(document, selected); }
  /// The selected building's; none, which stands for the first, if there is no such.
  CaptureId selectedCapture() const;
  /// Those of the selected building; all if none is selected.
  workflows::Tasks forSelection(workflows::Tasks tasks) const;
  /// The document, with a style captured for any layouts that have none yet.
  Document styled(const Progress& progress) const;
};

/// With these warnings before the result's own.
CaptureReport captureReportOf(const workflows::UnmarkedResult& result,
                              std::vector<std::string> warnings);

struct BuildingStyle::State {
  Style style;
  /// The file that its rules came from, for messages.
  std::string source;
  /// What it was read or captured from.
  InputFiles inputs;
  /// The `.mstyle` among those, over which it may be saved.
  std::filesystem::path own_file;
};

}  // namespace mullion
