#pragma once

#include <filesystem>

#include "capture/aerial/signals.h"
#include "editor/aerial/aerial_mode.h"
#include "editor/tool.h"

// "From the air": what its tools and panels show and do.

namespace mullion::editor {

class Editor;

/// The active building if it was found from the air, else the last that was.
std::optional<std::size_t> towerIndex(const Workspace& workspace, const Document& document);
/// Null if there is none.
const Tower* shownTower(const Editor& editor);

/// The chosen floor, which is one that the tower has.
struct ShownFloor {
  int index = 0;
  int count = 1;
  /// Of its middle.
  double height_m = 0;
  Region contour;
};
ShownFloor shownFloor(const Tower& tower, const Workspace& workspace);

/// Those of the chosen floor; nothing while the photos are being studied in the background.
std::optional<aerial::Signals> shownSignals(Editor& editor);

// These find the building in the background, as one step to undo. Footprints are in the cameras'
// own frame.
void typeFootprint(Editor& editor, const std::string& text);
void openFootprint(Editor& editor, const std::filesystem::path& path);
void findDrawnTower(Session& session, Workspace& workspace, std::size_t photo,
                    const Ring& outline_px);

/// Changes the shown tower, and makes its blocks anew.
void editTower(Editor& editor, const std::string& name, const std::function<void(Tower&)>& change);
/// A notch in the chosen floor's longest side, to be edited.
void addRewrite(Editor& editor);

}  // namespace mullion::editor
