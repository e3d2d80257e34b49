#pragma once

#include "core/scene/baked_faces.h"
#include "render/gl/gl_buffers.h"
#include "render/gl/stage.h"

namespace mullion::gl {

/// A building's baked faces, which are drawn in one call.
class FarModel {
 public:
  FarModel(const BakedFaces& baked, double pixels_per_m);

  double pixelsPerM() const { return pixels_per_m_; }
  /// The shader for draw().
  static const Shader& use(const Stage& stage, Shaders& shaders);
  void draw() const;
  /// With whatever shader is in use.
  void drawShape() const { triangles_.draw(); }

 private:
  double pixels_per_m_;
  GlObject texture_;
  Triangles triangles_;
};

}  // namespace mullion::gl
