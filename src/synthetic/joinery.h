#pragma once

#include "core/base/random.h"
#include "synthetic/scene.h"

// What fills an opening in a wall. The joinery's front stands `recess` behind the wall's face.

namespace mullion::synthetic {

/// How bars divide a window.
struct Lights {
  int columns = 1;
  int rows = 1;
  double bar_width = 0;
};

void addGlazingBars(Scene& scene, const Frame& wall, const Box2& panes, const Lights& lights,
                    double back, MaterialId paint);

/// Glass, with a blind or curtains by chance. They are drawn on it, in layers a hair apart.
void addGlazing(Scene& scene, const Frame& wall, const Box2& area, double z, Random& random);

/// Two glazed leaves with long handles, in a metal frame.
void addGlassDoors(Scene& scene, const Frame& wall, const Box2& opening, double z,
                   MaterialId metal);

/// Two sashes, three panes wide and `rows` high together, with a blind or curtains by chance.
void addSashWindow(Scene& scene, const Frame& wall, const Box2& opening, double recess, int rows,
                   Random& random);

/// A door of six panels under a fanlight.
void addPanelledDoor(Scene& scene, const Frame& wall, const Box2& opening, double recess,
                     const Rgb& colour);

}  // namespace mullion::synthetic
