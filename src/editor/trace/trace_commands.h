#pragma once

#include "editor/tool.h"
#include "editor/trace/trace_mode.h"
#include "workflows/traced.h"

// Halls and curved facades from one photo: what their tools and their panel show and do.

namespace mullion::editor {

/// The strokes of one kind on the open photo: those that are not solved yet, else its building's.
Tracing shownTracing(const Workspace& workspace, const Document& document, bool is_hall);

/// What the last solve found, if it is of the strokes that the open photo's building has.
const workflows::Traced* shownResult(const Workspace& workspace, const Document& document);

/// Takes these strokes, and once their outline is closed solves them in the background, as one step
/// to undo.
void setTracing(Session& session, Workspace& workspace, const Tracing& tracing);

/// Solves the open photo's stored strokes again for shownResult(), and changes nothing.
void studyTracing(Session& session, Workspace& workspace);

}  // namespace mullion::editor
