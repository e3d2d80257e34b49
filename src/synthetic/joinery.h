#pragma once

#include "core/base/random.h"
#include "synthetic/scene.h"

// What fills an opening in a wall. The joinery's front stands `recess` behind the wall's face.

namespace mullion::synthetic {

/// Two sashes, three panes wide and `rows` high together, with a blind or curtains by chance.
void addSashWindow(Scene& scene, const Frame& wall, const Box2& opening, double recess, int rows,
                   Random& random);

/// A door of six panels under a fanlight.
void addPanelledDoor(Scene& scene, const Frame& wall, const Box2& opening, double recess,
                     const Rgb& colour);

}  // namespace mullion::synthetic
