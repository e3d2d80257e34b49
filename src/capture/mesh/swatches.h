#pragma once

#include <map>

#include "core/grammar/shape.h"
#include "core/image/image.h"

namespace mullion::mesh {

/// Tells the colour of triangles, from small copies of their pictures.
class Swatches {
 public:
  /// From 0 to 1, at these weights of the triangle's corners.
  Vec3 colourAt(const Triangle& triangle, const Vec3& weights);

 private:
  std::map<std::shared_ptr<const Material>, Image> images_;
};

}  // namespace mullion::mesh
