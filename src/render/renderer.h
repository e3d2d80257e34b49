#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/camera.h"
#include "core/grammar/model.h"
#include "core/image/image.h"
#include "mullion/look.h"

namespace mullion {

/// Draws buildings under a sun and a sky, with the OpenGL 3.3 context that is current.
class Renderer {
 public:
  /// The ground lies under these models; with none, at z = 0.
  explicit Renderer(const std::vector<Model>& models = {});
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  /// Of all that is drawn, relief included.
  const Box3& bounds() const;

  /// Draws these from now on. What it already holds of a model, or of a style's pictures, is kept.
  void setModels(const std::vector<std::shared_ptr<const Model>>& models);

  /// A quick picture with no distortion: one view of each cell, and coarse shadows.
  Image draft(const Camera& camera, Look look);

  /// One sample for each pixel in full quality, with no distortion. `is_wanted` is asked often; if
  /// it says no, there is no picture.
  std::optional<Image> pass(const Camera& camera, Look look,
                            const std::function<bool()>& is_wanted);

  /// An antialiased picture through the camera's lens, distortion included.
  Image picture(const Camera& camera, Look look);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mullion
