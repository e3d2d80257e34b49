#pragma once

#include "editor/workspace.h"

namespace mullion::editor {

/// What a pane shows whatever the tool: grid, wireframe, marks, layout and selection.
Overlay standingOverlay(const Session& session, const Workspace& workspace, Pane pane);

}  // namespace mullion::editor
