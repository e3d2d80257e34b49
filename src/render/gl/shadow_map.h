#pragma once

#include <functional>
#include <optional>

#include "render/gl/gl_objects.h"
#include "render/gl/stage.h"

namespace mullion::gl {

/// Depths as the sun sees them. They are kept until something moves.
class ShadowMap {
 public:
  explicit ShadowMap(int side_px);

  void forget() { is_drawn_ = false; }
  /// Binds it and tells the stage of it. If need be, it is first drawn by `draw`, which changes the
  /// framebuffer and the viewport. Looking it up is shifted by `jitter_px`, so that passes add up
  /// to a soft edge.
  void prepare(Stage& stage, const Box3& bounds, const Vec2& jitter_px,
               const std::function<void(const Stage&)>& draw);

 private:
  int side_px_;
  GlObject texture_;
  GlObject framebuffer_{GlObject::Kind::framebuffer};
  bool is_drawn_ = false;
  Box3 drawn_bounds_;
};

}  // namespace mullion::gl
