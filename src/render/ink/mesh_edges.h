#pragma once

#include <vector>

#include "core/scene/feature_edges.h"
#include "render/ink/line_canvas.h"

namespace mullion::ink {

void drawMeshEdges(LineCanvas& canvas, const std::vector<MeshEdge>& edges);

}  // namespace mullion::ink
