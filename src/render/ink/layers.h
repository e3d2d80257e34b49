#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/scene/feature_edges.h"
#include "render/ink/line_canvas.h"
#include "render/ink/strokes.h"

// The parts of a drawing.

namespace mullion::ink {

constexpr double silhouette_width = 1.9;

/// Whether the surface beside the sample is far behind it.
bool isSilhouette(const LineCanvas& canvas, const LineCanvas::LineSample& sample);

/// Silhouettes and creases: of the faces, and of the cells' relief. `normals` are by id.
void drawEdges(LineCanvas& canvas, const Elements& elements, const std::vector<Vec3>& normals);

/// `strokes` are by terminal.
void drawCells(LineCanvas& canvas, const Elements& elements,
               const std::vector<std::vector<Stroke>>& strokes);

/// Hatches what the lamp leaves dark.
void drawShade(LineCanvas& canvas, const std::vector<Vec3>& normals);

/// Ground, plants and sky.
void drawLandscape(LineCanvas& canvas, const Landscape& landscape, double ground_z);

}  // namespace mullion::ink
