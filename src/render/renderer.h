#pragma once

#include <memory>
#include <vector>

#include "core/geometry/camera.h"
#include "core/grammar/model.h"
#include "core/image/image.h"
#include "mullion/look.h"

namespace mullion {

/// Draws buildings under a sun and a sky, with the OpenGL 3.3 context that is current.
class Renderer {
 public:
  explicit Renderer(const std::vector<Model>& models);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  /// Of all that is drawn, relief included.
  const Box3& bounds() const;

  /// Into the framebuffer that is bound, at the lens's size, with no distortion.
  void draw(const Camera& camera, Look look);

  /// An antialiased picture through the camera's lens, distortion included.
  Image picture(const Camera& camera, Look look);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mullion
