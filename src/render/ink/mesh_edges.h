#pragma once

#include <vector>

#include "core/scene/feature_edges.h"
#include "render/ink/sheet.h"

namespace mullion::ink {

void drawMeshEdges(Sheet& sheet, const std::vector<MeshEdge>& edges);

}  // namespace mullion::ink
