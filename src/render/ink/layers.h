#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/scene/feature_edges.h"
#include "render/ink/sheet.h"
#include "render/ink/strokes.h"

// The parts of a drawing.

namespace mullion::ink {

constexpr double silhouette_width = 1.9;

/// Whether what shows beside the spot is far behind it.
bool isSilhouette(const Sheet& sheet, const Sheet::Spot& spot);

/// Silhouettes and creases: of the faces, and of the cells' relief. `normals` are by id.
void drawEdges(Sheet& sheet, const Elements& elements, const std::vector<Vec3>& normals);

/// `strokes` are by terminal.
void drawCells(Sheet& sheet, const Elements& elements,
               const std::vector<std::vector<Stroke>>& strokes);

/// Hatches what the lamp leaves dark.
void drawShade(Sheet& sheet, const std::vector<Vec3>& normals);

/// Ground, plants and sky.
void drawLandscape(Sheet& sheet, const Landscape& landscape, double ground_z);

}  // namespace mullion::ink
