#pragma once

#include <optional>
#include <vector>

#include "render/gl/gl_buffers.h"
#include "render/gl/stage.h"

namespace mullion::gl {

/// Bushes and trees, as sprays of leaves that turn to the viewer.
class GpuPlants {
 public:
  void set(const std::vector<Plant>& plants, double ground_z);
  const Box3& bounds() const { return bounds_; }
  void draw(const Stage& stage, Shaders& shaders) const;

 private:
  std::vector<Plant> plants_;
  double ground_z_ = 0;
  Box3 bounds_;
  std::optional<Triangles> triangles_;
  std::optional<GlObject> leaves_;
};

}  // namespace mullion::gl
