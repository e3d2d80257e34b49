#include "render/gl/frame_target.h"

#include "core/base/error.h"

namespace mullion::gl {
namespace {

void attach(const GlObject& storage, GLenum attachment, GLenum format, int width, int height) {
  glBindRenderbuffer(GL_RENDERBUFFER, storage.id());
  glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage.id());
}

}  // namespace

void FrameTarget::bind(int width, int height) {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
  if (width != width_ || height != height_) {
    width_ = 0;
    attach(colour_, GL_COLOR_ATTACHMENT0, GL_RGBA8, width, height);
    attach(depth_, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, width, height);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      fail("the graphics driver cannot draw {} x {} pixels; ask for fewer", width, height);
    }
    width_ = width;
    height_ = height;
  }
  glViewport(0, 0, width, height);
}

const Rgba& FrameTarget::read() {
  pixels_.width = width_;
  pixels_.height = height_;
  pixels_.bytes.resize(std::size_t{4} * width_ * height_);
  // In the target's own format, which drivers copy instead of converting.
  glReadPixels(0, 0, width_, height_, GL_RGBA, GL_UNSIGNED_BYTE, pixels_.bytes.data());
  if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
    fail("the graphics driver failed with OpenGL error {:#x}", error);
  }
  return pixels_;
}

std::vector<float> FrameTarget::readDepths() const {
  std::vector<float> depths(static_cast<std::size_t>(width_) * height_);
  glReadPixels(0, 0, width_, height_, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
  return depths;
}

}  // namespace mullion::gl
