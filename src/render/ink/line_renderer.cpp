#include "render/ink/line_renderer.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/jobs.h"
#include "render/gl/distortion.h"
#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

std::vector<std::vector<Stroke>> strokesOfAll(const std::vector<Terminal>& terminals) {
  std::vector<std::vector<Stroke>> strokes(terminals.size());
  parallelFor(terminals.size(), [&](std::size_t index) {
    const Terminal& terminal = terminals[index];
    const auto wall = std::ranges::find(terminals, terminal.fallback, &Terminal::name);
    strokes[index] = within("terminal '" + terminal.name + "'", [&] {
      return strokesOf(terminal, wall == terminals.end() ? nullptr : &*wall);
    });
  });
  return strokes;
}

}  // namespace

Drawing LineRenderer::draw(gl::Renderer& renderer, const Camera& camera, bool is_draft) {
  const gl::Models& models = renderer.models();
  std::erase_if(strokes_, [&](const auto& entry) {
    return std::ranges::find(models, entry.first, &Elements::terminals) == models.end();
  });
  std::erase_if(mesh_edges_,
                [&](const auto& entry) { return std::ranges::count(models, entry.first) == 0; });
  const Camera pinhole{gl::pinholeCovering(camera.lens), camera.pose};
  LineCanvas canvas(renderer.surfaces(pinhole, is_draft), pinhole, camera.lens,
                    renderer.scenery().pen);
  const std::vector<Vec3> normals = gl::normalsById(models);
  for (const std::shared_ptr<const Elements>& elements : models) {
    if (!strokes_.contains(elements->terminals)) {
      strokes_.emplace(elements->terminals, strokesOfAll(*elements->terminals));
    }
    if (!mesh_edges_.contains(elements)) {
      mesh_edges_.emplace(elements, meshEdgesOf(*elements));
    }
    drawEdges(canvas, *elements, normals);
    drawMeshEdges(canvas, mesh_edges_.at(elements));
    drawCells(canvas, *elements, strokes_.at(elements->terminals));
  }
  drawShade(canvas, normals);
  drawLandscape(canvas, renderer.scenery().landscape, renderer.groundZ());
  return std::move(canvas).finish();
}

}  // namespace mullion::ink
