#pragma once

#include "synthetic/scene.h"

// Patterns follow the position in the world, so courses run on across polygons.

namespace mullion::synthetic {

Material plain(const Rgb& colour);
Material glossPaint(const Rgb& colour);
/// Flemish bond in courses of 75 mm.
Material brickwork(const Rgb& colour);
/// Dressed blocks of this size, weathered.
Material stonework(const Rgb& colour, double block_length, double block_height);
Material slates();
Material clayTiles();
/// Cast concrete or lime plaster: jointless, mottled and streaked by rain.
Material mottled(const Rgb& colour, double weathered);
/// Flat, coated glass that mirrors this share of the light, in blue-green.
Material solarGlass(const Rgb& behind, double mirror);
/// A pane of slightly uneven glass, with something of this colour behind it.
Material glass(const Rgb& behind);
/// The same, before a curtain's folds.
Material curtainedGlass(const Rgb& cloth);
Material flagstones();
Material gravel();
/// From 0, lush, to 1.
double lawnDryness(const Vec2& place);
Material lawn();
Material grassBlade(double dryness);
Material foliage(const Rgb& colour);
Material bark();

}  // namespace mullion::synthetic
