#include "core/scene/feature_edges.h"

#include <algorithm>

#include "core/scene/patch_mesher.h"
#include "core/scene/placed_shape.h"

namespace mullion::inline core {
namespace {

struct EdgeUse {
  std::array<std::int32_t, 6> ends{};
  Segment3 line;
  Vec3 normal;
  const Material* material = nullptr;
};

EdgeUse useOf(const Triangle& triangle, int corner) {
  constexpr double per_m = 250;
  EdgeUse use{.line = {triangle.at(corner), triangle.at((corner + 1) % 3)},
              .normal = triangle.span().normalized(),
              .material = triangle.material.get()};
  const auto rounded = [&](const Vec3& point) {
    return Eigen::Array3i((per_m * point.array() + 0.37).floor().cast<int>());
  };
  if (std::ranges::lexicographical_compare(rounded(use.line.to), rounded(use.line.from))) {
    use.line = {use.line.to, use.line.from};
    use.normal = -use.normal;
  }
  Eigen::Array<int, 6, 1>::Map(use.ends.data()) << rounded(use.line.from), rounded(use.line.to);
  return use;
}

}  // namespace

std::vector<MeshEdge> meshEdgesOf(const Elements& elements) {
  constexpr double flat = 0.9999;
  std::vector<EdgeUse> uses;
  for (const Instance& instance : elements.instances) {
    for (const Triangle& triangle : elements.terminalOf(instance).part() != nullptr
                                        ? placedShape(elements, instance)
                                        : Soup()) {
      uses.insert(uses.end(), {useOf(triangle, 0), useOf(triangle, 1), useOf(triangle, 2)});
    }
  }
  std::ranges::sort(uses, {}, &EdgeUse::ends);
  std::vector<MeshEdge> edges;
  for (auto first = uses.begin(), end = first; first != uses.end(); first = end) {
    end = std::find_if(first, uses.end(),
                       [&](const EdgeUse& use) { return use.ends != first->ends; });
    const EdgeUse& last = end[-1];
    const double likeness = -first->normal.dot(last.normal);
    MeshEdge edge{first->line, MeshEdge::Kind::border, {first->normal, -last.normal}};
    if (end - first == 2) {
      const bool is_gentle =
          first->material == last.material && likeness > std::cos(least_crease_radians);
      edge.kind = is_gentle ? MeshEdge::Kind::gentle : MeshEdge::Kind::crease;
    }
    if (edge.kind != MeshEdge::Kind::gentle || likeness < flat) {
      edges.push_back(edge);
    }
  }
  return edges;
}

std::vector<Segment3> trimEdgesOf(const Elements& elements) {
  std::vector<Segment3> edges;
  for (const Instance& instance : elements.instances) {
    const Terminal& terminal = elements.terminalOf(instance);
    const PhotoPatch* patch = terminal.patch();
    if (patch == nullptr || instance.outline != Instance::whole ||
        (terminal.kind != CellKind::trim && terminal.kind != CellKind::other)) {
      continue;
    }
    const auto at = [&](double x, double y) {
      return raisedPoint(instance, terminal, {x, y}, patch->relief.depthAt(y));
    };
    for (const int side : {0, 1}) {
      edges.push_back({at(0, side), at(1, side)});
      // A band has ends only at corners.
      if (!variesAlong(terminal.sizing, 0) || instance.mitres[side] != 0) {
        edges.push_back({at(side, 0), at(side, 1)});
      }
    }
  }
  return edges;
}

}  // namespace mullion::inline core
