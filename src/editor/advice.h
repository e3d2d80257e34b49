#pragma once

#include <string>

#include "editor/workspace.h"

namespace mullion::editor {

/// What the project lacks next, as a sentence for the status line.
std::string nextAdvice(const Session& session, const Workspace& workspace);

}  // namespace mullion::editor
