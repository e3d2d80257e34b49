#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/geometry/camera.h"
#include "core/geometry/polygon.h"
#include "core/image/image.h"

namespace mullion::inline document {

/// A solved photo, to take appearance from.
struct SourcePhoto {
  std::string name;
  Camera camera;
  /// Gives the upright picture at any size. It is called once, so that few are in memory at a time.
  std::function<Image()> load;
  /// The others are matched to the colour of the keys.
  bool colour_key = false;
  /// What stands in front of the building, from (0, 0) at the top left to (1, 1).
  std::vector<Ring> hidden;
};

}  // namespace mullion::inline document
