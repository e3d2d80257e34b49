#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/elements/elements.h"
#include "core/geometry/camera.h"
#include "core/image/image.h"
#include "core/scenery/scenery.h"
#include "mullion/look.h"
#include "render/gl/surfaces.h"

namespace mullion::gl {

using Models = std::vector<std::shared_ptr<const Elements>>;

/// Draws buildings in their scenery, with the OpenGL 3.3 context that is current. Its looks are
/// photo, labels, rules and clay.
class Renderer {
 public:
  /// How many passes add up to an antialiased picture with soft shadows.
  static constexpr int passes = 8;

  explicit Renderer(const std::vector<Elements>& models = {}, const Scenery& scenery = {});
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  const Models& models() const;
  const Scenery& scenery() const;
  /// Of the buildings, relief included.
  const Box3& bounds() const;
  /// The ground lies under the lowest face; with none, at 0.
  double groundZ() const;

  /// Draws these from now on. What it already holds of a model, or of a style's pictures, is kept.
  void setModels(const Models& models);
  void setScenery(const Scenery& scenery);

  /// A quick picture with no distortion: one view of each cell, and coarse shadows.
  Image draft(const Camera& camera, Look look);

  /// One of the passes, in full quality and with no distortion. `is_wanted` is asked often; if it
  /// says no, there is no picture. Together they blend a cell's views in eighths, which suits a
  /// camera at rest; `picture` blends them exactly, so that a sequence does not flicker.
  std::optional<Image> pass(const Camera& camera, Look look, int index,
                            const std::function<bool()>& is_wanted);

  /// An antialiased picture through the camera's lens, distortion included.
  Image picture(const Camera& camera, Look look);

  /// The same of the buildings and plants alone, in the photo look, as the style has them.
  Cutout cutout(const Camera& camera, const Tint& tint = {}, bool is_draft = false);

  /// With no distortion.
  SurfaceMap surfaces(const Camera& camera, bool is_draft = false);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// For each id of a SurfaceMap of these models, its face's normal; zero if it is no face.
std::vector<Vec3> normalsById(const Models& models);

}  // namespace mullion::gl
