#pragma once

#include <optional>

#include "document/edits/face_sheet.h"
#include "editor/sight.h"

namespace mullion::editor {

/// The building that photos are marked against: the active capture's with marks, else the active
/// one.
std::optional<std::size_t> surveyedBuilding(const Workspace& workspace, const Document& document);

/// A line of the model as it lies over a photo.
struct PhotoLine {
  SeenLine seen;
  /// For a line of a layout: its index in the sheet of `seen.line`'s face.
  std::optional<std::size_t> layout_line;
};

/// The lines that can be marked in a pane's photo. One with no camera yet is taken to show what the
/// 3D view does, scaled to fit the marks that it has so far.
std::vector<PhotoLine> photoLines(const Workspace& workspace, const Document& document, Pane pane,
                                  bool layouts_too);

/// The line that a stroke evidently means: the nearest that runs its way. Null if none does.
const PhotoLine* evidentLine(const std::vector<PhotoLine>& lines, const Segment2& stroke);

/// A mark's stroke in the pane that shows its photo.
Segment2 strokeInPane(const StoredMark& mark, const PlaneView& view);

}  // namespace mullion::editor
