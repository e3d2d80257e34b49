#pragma once

#include "document/document.h"
#include "document/edits/style_edits.h"

// What the table of actions runs, and when it may.

namespace mullion::editor {

class Editor;

bool hasPhoto(const Editor& editor);
bool hasSolvedPhoto(const Editor& editor);
bool hasBlocks(const Editor& editor);
bool hasMarks(const Editor& editor);
bool hasLayouts(const Editor& editor);
bool hasStyle(const Editor& editor);
bool hasCell(const Editor& editor);
bool hasSelection(const Editor& editor);
bool canDelete(const Editor& editor);
bool isAttached(const Editor& editor);
bool isColourKey(const Editor& editor);
bool styleOption(const Editor& editor, bool StyleOptions::* flag);

void copyToClipboard(Editor& editor, Clipping::Kind kind);
void pasteFromClipboard(Editor& editor);
void duplicateSelection(Editor& editor);
void toggleHidden(Editor& editor);
void deleteSelection(Editor& editor);
void detachSelection(Editor& editor);
void lookThroughPhoto(Editor& editor);
void toggleSecondPhoto(Editor& editor);
void toggleColourKey(Editor& editor);
void toggleStyleOption(Editor& editor, bool StyleOptions::* flag);
/// Solves the active capture from its marks, or else from its strokes, in the background.
void solveAgain(Editor& editor, bool from_scratch);
void restoreCapturedStyle(Editor& editor);

}  // namespace mullion::editor
