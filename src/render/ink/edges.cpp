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
std::array<std::size_t, 2> sidesOf(const Sheet& sheet, const Sheet::Spot& spot) {
  return {sheet.indexAt(spot.pixel + 1.4 * spot.across),
          sheet.indexAt(spot.pixel - 1.4 * spot.across)};
}

void drawFaceEdges(Sheet& sheet, const Elements& elements, const std::vector<Vec3>& normals) {
  const Sheet::Nib nib = [&](const Sheet::Spot& spot) {
    if (!sheet.isSeen(spot)) {
      return 0.0;
    }
    if (isSilhouette(sheet, spot)) {
      return silhouette_width;
    }
    const auto [left, right] = sidesOf(sheet, spot);
    const double likeness = normals[sheet.map().ids[left]].dot(normals[sheet.map().ids[right]]);
    return likeness < std::cos(least_crease_radians) ? corner_width : 0;
  };
  // Two faces share most edges.
  std::set<PlaceKey> drawn;
  for (const DressedFace& dressed : elements.faces) {
    const Face& face = dressed.face;
    if (dressed.first == dressed.end || face.frame.heightOf(sheet.camera().pose.centre) <= 0) {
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
          sheet.follow(edge, nib, overshoot);
        }
      }
    }
  }
}

void drawRelief(Sheet& sheet, const Elements& elements) {
  constexpr double least_size = 2;
  const Sheet::Nib nib = [&](const Sheet::Spot& spot) {
    if (!sheet.isSeen(spot)) {
      return 0.0;
    }
    return isSilhouette(sheet, spot) ? silhouette_width : relief_width;
  };
  const ReliefEdges relief(elements);
  for (const Instance& instance : elements.instances) {
    const Vec3 centre = instance.centre();
    if (sheet.scaleWithin(centre, relief.radiusOf(instance)) == 0) {
      continue;
    }
    const double scale =
        sheet.camera().lens.focal_px / (centre - sheet.camera().pose.centre).norm();
    for (const Segment3& edge : relief.of(instance, least_size * sheet.unit() / scale)) {
      sheet.follow(edge, nib);
    }
  }
}

}  // namespace

bool isSilhouette(const Sheet& sheet, const Sheet::Spot& spot) {
  const auto [left, right] = sidesOf(sheet, spot);
  return std::max(sheet.map().depths_m[left], sheet.map().depths_m[right]) >
         1.06 * spot.depth_m + 1;
}

void drawEdges(Sheet& sheet, const Elements& elements, const std::vector<Vec3>& normals) {
  drawFaceEdges(sheet, elements, normals);
  drawRelief(sheet, elements);
}

}  // namespace mullion::ink
