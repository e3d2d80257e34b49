#include "render/frame_target.h"

#include <cstring>

#include "core/base/error.h"

namespace mullion {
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
    attach(depth_, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, width, height);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      fail("the graphics driver cannot draw {} x {} pixels; ask for fewer", width, height);
    }
    width_ = width;
    height_ = height;
  }
  glViewport(0, 0, width, height);
}

Image FrameTarget::read() {
  // In the target's own format, which drivers copy instead of converting.
  const std::size_t row_bytes = std::size_t{4} * width_;
  rgba_.resize(row_bytes * height_);
  glReadPixels(0, 0, width_, height_, GL_RGBA, GL_UNSIGNED_BYTE, rgba_.data());
  if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
    fail("the graphics driver failed with OpenGL error {:#x}", error);
  }
  Image image = Image::black(width_, height_);
  for (int y = 0; y < height_; ++y) {
    const std::uint8_t* from = &rgba_[row_bytes * (height_ - 1 - y)];
    std::uint8_t* to = image.at(0, y);
    for (int x = image.width; x > 0; --x, from += 4, to += 3) {
      std::memcpy(to, from, 3);
    }
  }
  return image;
}

}  // namespace mullion
