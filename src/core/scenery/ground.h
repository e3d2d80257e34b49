#pragma once

#include <array>
#include <functional>

#include "core/geometry/polygon.h"
#include "core/scenery/scenery.h"

namespace mullion::inline core {

/// By cover: where the strokes leave it. No two overlap, and neither `bare` nor the
/// landscape's own ground has any.
using GroundRegions = std::array<Region, 4>;

GroundRegions regionsOf(const Landscape& landscape);

/// Takes away the plants that stand under a brush of this width, and the paint.
void eraseAlong(Landscape& landscape, const std::vector<Vec2>& points, double width_m);

/// Scatters plants of about this height under a brush of this width, but none that would crowd
/// another or stand where it is taken. A longer path gives the same plants, and more.
void sprayAlong(Landscape& landscape, const std::vector<Vec2>& points, double width_m,
                PlantKind kind, double height_m, const std::function<bool(const Vec2&)>& is_taken);

}  // namespace mullion::inline core
