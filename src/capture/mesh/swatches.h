#pragma once

#include <map>

#include "core/grammar/shape.h"
#include "core/image/image.h"

namespace mullion::mesh {

/// Looks up the colour of triangles, in thumbnails of their textures.
class Swatches {
 public:
  /// The colour, from 0 to 1, at these barycentric coordinates.
  Vec3 colourAt(const Triangle& triangle, const Vec3& weights);

 private:
  std::map<std::shared_ptr<const Material>, Image> images_;
};

}  // namespace mullion::mesh
