#pragma once

#include <map>
#include <memory>

#include "render/gl/renderer.h"
#include "render/ink/drawing.h"
#include "render/ink/mesh_edges.h"
#include "render/ink/strokes.h"

namespace mullion::ink {

/// Renders pen-and-ink line drawings. It caches each style's strokes for as long as that style is
/// drawn.
class LineRenderer {
 public:
  /// Draws the renderer's scene through the camera's lens. A draft has coarser shadows.
  Drawing draw(gl::Renderer& renderer, const Camera& camera, bool is_draft = false);

 private:
  using Terminals = std::shared_ptr<const std::vector<Terminal>>;

  /// For each terminal.
  std::map<Terminals, std::vector<std::vector<Stroke>>> strokes_;
  std::map<std::shared_ptr<const Elements>, std::vector<MeshEdge>> mesh_edges_;
};

}  // namespace mullion::ink
