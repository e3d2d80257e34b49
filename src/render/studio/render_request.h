#pragma once

#include <memory>
#include <vector>

#include "core/elements/elements.h"
#include "render/studio/backplate.h"

namespace mullion::studio {

/// All that a picture depends on.
struct RenderRequest {
  std::vector<std::shared_ptr<const Elements>> models;
  Camera camera;
  Look look = Look::photo;
  Scenery scenery;
  /// If there is one, the buildings are drawn into it through its own camera, and it lies in the
  /// middle of a picture of `camera`'s size.
  std::shared_ptr<const Backplate> backplate;
};

}  // namespace mullion::studio
