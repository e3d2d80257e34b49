#include <algorithm>
#include <set>

#include "core/scene/feature_edges.h"
#include "core/scene/relief_edges.h"
#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

constexpr double corner_width = 1.15;
constexpr double relief_width = 0.85;
constexpr double overshoot = 3;

/// The pixels on the two sides of a line.
std::array<std::size_t, 2> sidesOf(const LineCanvas& canvas, const LineCanvas::LineSample& sample) {
  return {canvas.indexAt(sample.pixel + 1.4 * sample.across),
          canvas.indexAt(sample.pixel - 1.4 * sample.across)};
}

void drawFaceEdges(LineCanvas& canvas, const Elements& elements, const std::vector<Vec3>& normals) {
  const LineCanvas::WidthFunction width_at = [&](const LineCanvas::LineSample& sample) {
    if (!canvas.isSeen(sample)) {
      return 0.0;
    }
    if (isSilhouette(canvas, sample)) {
      return silhouette_width;
    }
    const auto [left, right] = sidesOf(canvas, sample);
    const double likeness = normals[canvas.map().ids[left]].dot(normals[canvas.map().ids[right]]);
    return likeness < std::cos(least_crease_radians) ? corner_width : 0;
  };
  // Two faces share most edges.
  std::set<PlaceKey> drawn;
  for (const DressedFace& dressed : elements.faces) {
    const Face& face = dressed.face;
    if (dressed.first == dressed.end || face.frame.heightOf(canvas.camera().pose.centre) <= 0) {
      continue;
    }
    for (const Ring& ring : face.outline()) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Segment3 edge{face.frame.toWorld(ring[i]),
                            face.frame.toWorld(ring[(i + 1) % ring.size()])};
        if (drawn
                .insert(placeKeyOf((edge.from + edge.to) / 2,
                                   std::llround(100 * (edge.to - edge.from).norm())))
                .second) {
          canvas.follow(edge, width_at, overshoot);
        }
      }
    }
  }
}

void drawRelief(LineCanvas& canvas, const Elements& elements) {
  constexpr double least_size = 2;
  const LineCanvas::WidthFunction width_at = [&](const LineCanvas::LineSample& sample) {
    if (!canvas.isSeen(sample)) {
      return 0.0;
    }
    return isSilhouette(canvas, sample) ? silhouette_width : relief_width;
  };
  const ReliefEdges relief(elements);
  for (const Instance& instance : elements.instances) {
    const Vec3 centre = instance.centre();
    if (canvas.scaleWithin(centre, relief.radiusOf(instance)) == 0) {
      continue;
    }
    const double scale =
        canvas.camera().lens.focal_px / (centre - canvas.camera().pose.centre).norm();
    for (const Segment3& edge : relief.of(instance, least_size * canvas.unit() / scale)) {
      canvas.follow(edge, width_at);
    }
  }
}

}  // namespace

bool isSilhouette(const LineCanvas& canvas, const LineCanvas::LineSample& sample) {
  const auto [left, right] = sidesOf(canvas, sample);
  return std::max(canvas.map().depths_m[left], canvas.map().depths_m[right]) >
         1.06 * sample.depth_m + 1;
}

void drawEdges(LineCanvas& canvas, const Elements& elements, const std::vector<Vec3>& normals) {
  drawFaceEdges(canvas, elements, normals);
  drawRelief(canvas, elements);
}

}  // namespace mullion::ink
