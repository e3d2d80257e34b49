#pragma once

#include "editor/session.h"

// The commands that find layouts. They work in the background, and each is one step to undo.

namespace mullion::editor {

class Editor;

/// `change` works on a snapshot. Its result is dropped if another edit has come between.
void editInBackground(Session& session, const std::string& name,
                      const std::function<void(Document&, const Progress&)>& change,
                      const std::function<void()>& then);

/// Of the open face, or of all walls of the active building.
void findLayout(Editor& editor, bool of_all_walls);

/// Makes a building of the shown photo.
void useAsElevation(Editor& editor);

bool canFindLayouts(const Editor& editor);
/// Whether a photo is open, and none of its capture is solved: those must all show one building.
bool showsUnsolvedPhoto(const Editor& editor);

}  // namespace mullion::editor
