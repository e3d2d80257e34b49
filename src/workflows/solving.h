#pragma once

#include "document/document.h"
#include "mullion/project.h"

namespace mullion::workflows {

/// Solves a capture with all that it has: its strokes, its marks and its matched features. Then
/// places its photos that have no camera among those that have. Styles are left as they are.
Document solveCapture(Document document, CaptureId capture, const SolveOptions& options,
                      SolveReport& report, const Progress& progress = {});

/// Whether it has marks, strokes or ties.
bool isSolvable(const Document& document, CaptureId capture);

}  // namespace mullion::workflows
