#pragma once

#include "capture/layout/evidence.h"
#include "core/massing/massing.h"
#include "document/layout.h"
#include "document/source_photo.h"
#include "mullion/progress.h"

namespace mullion::layout {

struct WallName {
  std::string block;
  std::string face;
};

/// Finds the floors, unless there are some, and the layouts of the walls that the photos show, or
/// of one. What `facades` already says is kept. Throws Error if no photo shows a wall.
Facades findLayouts(const Massing& massing, Facades facades, const std::vector<SourcePhoto>& photos,
                    const std::optional<WallName>& only = {}, const Progress& progress = {});

/// A picture of a facade seen square on, as a block.
struct Elevation {
  /// In the picture's pixels, from its lower left corner.
  std::vector<Detection> detections;
  Box2 wall_px;
  /// Guessed from the height of the storeys.
  double pixels_per_m = 1;
  /// The layout of the front of the block `main`.
  Facades facades;
  /// The occluders, in metres from the wall's lower left corner.
  std::vector<Box2> clutter;
};

/// Throws Error if the picture shows no facade.
Elevation readElevation(const Image& picture);

}  // namespace mullion::layout
