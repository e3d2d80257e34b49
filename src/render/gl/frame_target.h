#pragma once

#include "render/gl/gl_objects.h"
#include "render/gl/rgba.h"

namespace mullion::gl {

/// Colour and depth to draw into, kept from frame to frame.
class FrameTarget {
 public:
  /// Also sets the viewport. Throws Error if the driver cannot draw this many pixels.
  void bind(int width, int height);
  /// While it is bound. Throws Error if the driver has failed.
  const Rgba& read();
  /// From 0 to 1.
  std::vector<float> readDepths() const;

 private:
  GlObject framebuffer_{GlObject::Kind::framebuffer};
  GlObject colour_{GlObject::Kind::renderbuffer};
  GlObject depth_{GlObject::Kind::renderbuffer};
  int width_ = 0;
  int height_ = 0;
  Rgba pixels_;
};

}  // namespace mullion::gl
