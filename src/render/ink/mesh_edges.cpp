#include "render/ink/mesh_edges.h"

#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

/// On a plane, the inverse depth changes evenly from pixel to pixel.
bool isBent(const LineCanvas& canvas, const LineCanvas::LineSample& sample) {
  constexpr double least_bend = 0.4;
  const Vec2 step = (2 * sample.across).array().round();
  const auto nearness = [&](double steps) {
    return 1.0 / canvas.map().depths_m[canvas.indexAt(sample.pixel + steps * step)];
  };
  return std::abs(nearness(-1) + nearness(1) - 2 * nearness(0)) * sample.depth_m *
             canvas.camera().lens.focal_px >
         least_bend;
}

}  // namespace

void drawMeshEdges(LineCanvas& canvas, const std::vector<MeshEdge>& edges) {
  constexpr double crease_width = 0.7;
  constexpr double least_length = 1.5;
  for (const MeshEdge& edge : edges) {
    const Vec3 sight = edge.line.from - canvas.camera().pose.centre;
    const double length_px =
        (edge.line.to - edge.line.from).norm() * canvas.camera().lens.focal_px / sight.norm();
    if (length_px < least_length * canvas.unit() ||
        (edge.kind == MeshEdge::Kind::gentle &&
         sight.dot(edge.normals[0]) * sight.dot(edge.normals[1]) > 0)) {
      continue;
    }
    canvas.follow(edge.line, [&](const LineCanvas::LineSample& sample) {
      if (!canvas.isSeen(sample) ||
          (edge.kind == MeshEdge::Kind::border && !isBent(canvas, sample))) {
        return 0.0;
      }
      return isSilhouette(canvas, sample) ? silhouette_width : crease_width;
    });
  }
}

}  // namespace mullion::ink
