#include "render/ink/mesh_edges.h"

#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

/// On a plane, the inverse depth changes evenly from pixel to pixel.
bool isBent(const Sheet& sheet, const Sheet::Spot& spot) {
  constexpr double least_bend = 0.4;
  const Vec2 step = (2 * spot.across).array().round();
  const auto nearness = [&](double steps) {
    return 1.0 / sheet.map().depths_m[sheet.indexAt(spot.pixel + steps * step)];
  };
  return std::abs(nearness(-1) + nearness(1) - 2 * nearness(0)) * spot.depth_m *
             sheet.camera().lens.focal_px >
         least_bend;
}

}  // namespace

void drawMeshEdges(Sheet& sheet, const std::vector<MeshEdge>& edges) {
  constexpr double crease_width = 0.7;
  constexpr double least_length = 1.5;
  for (const MeshEdge& edge : edges) {
    const Vec3 sight = edge.line.from - sheet.camera().pose.centre;
    const double length_px =
        (edge.line.to - edge.line.from).norm() * sheet.camera().lens.focal_px / sight.norm();
    if (length_px < least_length * sheet.unit() ||
        (edge.kind == MeshEdge::Kind::gentle &&
         sight.dot(edge.normals[0]) * sight.dot(edge.normals[1]) > 0)) {
      continue;
    }
    sheet.follow(edge.line, [&](const Sheet::Spot& spot) {
      if (!sheet.isSeen(spot) || (edge.kind == MeshEdge::Kind::border && !isBent(sheet, spot))) {
        return 0.0;
      }
      return isSilhouette(sheet, spot) ? silhouette_width : crease_width;
    });
  }
}

}  // namespace mullion::ink
