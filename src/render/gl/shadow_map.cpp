#include "render/gl/shadow_map.h"

#include "render/gl/gl_buffers.h"

namespace mullion::gl {

// One nearest texel is a quarter of the work of a filtered one, and the passes' jitter filters it.
ShadowMap::ShadowMap(int side_px)
    : side_px_(side_px),
      texture_(makeTexture(TextureUnit::shadow_map, GL_NEAREST, GL_CLAMP_TO_EDGE)) {
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, side_px, side_px, 0, GL_DEPTH_COMPONENT,
               GL_UNSIGNED_SHORT, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture_.id(), 0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
}

void ShadowMap::prepare(Stage& stage, const Box3& bounds, const Vec2& jitter_px,
                        const std::function<void(const Stage&)>& draw) {
  Stage from_sun{.output = Output::shadow};
  // Aimed a hair aside, so that a sun overhead still has a level side.
  from_sun.pose = Pose::lookingAt(bounds.center(), bounds.center() - stage.sun + Vec3(0, 1e-6, 0));
  Box3 seen;
  for (int corner = 0; corner < 8; ++corner) {
    seen.extend(from_sun.pose.toCamera(bounds.corner(static_cast<Box3::CornerType>(corner))));
  }
  // The rim stays clear, since the ground beyond it is looked up there.
  const Vec3 rim = 0.01 * seen.sizes().array() + 0.01;
  seen = Box3(seen.min() - rim, seen.max() + rim);
  from_sun.clip_from_world = clipFromWorld(from_sun.pose, seen);
  if (!is_drawn_ || !bounds.isApprox(drawn_bounds_)) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
    glViewport(0, 0, side_px_, side_px_);
    glClear(GL_DEPTH_BUFFER_BIT);
    // A surface that the sun grazes changes most in depth within a texel.
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 2);
    // What stands outside the bounds casts shadows into them too.
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 1, side_px_ - 2, side_px_ - 2);
    draw(from_sun);
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_DEPTH_CLAMP);
    glDisable(GL_POLYGON_OFFSET_FILL);
    is_drawn_ = true;
    drawn_bounds_ = bounds;
  }
  bindTexture(TextureUnit::shadow_map, texture_);
  stage.shadow_from_world = from_sun.clip_from_world;
  stage.shadow_from_world.topRightCorner<2, 1>() += 2 * jitter_px / side_px_;
  stage.shadow_texel_m = seen.sizes().head<2>().maxCoeff() / side_px_;
}

}  // namespace mullion::gl
