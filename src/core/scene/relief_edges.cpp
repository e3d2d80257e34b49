#include "core/scene/relief_edges.h"

#include <algorithm>

#include "core/scene/patch_mesher.h"

namespace mullion::inline core {
namespace {

using Crease = ReliefEdges::Crease;

/// The top and foot of each step, and its ends where it turns.
std::vector<Crease> creasesOf(const Terminal& terminal, const PhotoPatch& patch,
                              const Ring& piece) {
  std::vector<Crease> creases;
  std::vector<std::pair<Crease, Vec2>> ends;
  for (const ReliefPolygon& polygon : shapeRelief(patch.relief, terminal.size_m, piece)) {
    const std::vector<ReliefCorner>& corners = polygon.corners;
    if (std::ranges::none_of(corners, &ReliefCorner::is_inner)) {
      continue;
    }
    const double rise = std::abs(corners[0].depth_m - corners[3].depth_m + corners[1].depth_m -
                                 corners[2].depth_m) /
                        2;
    // The outer edge shows from afar, and the inner one only once it parts from that.
    const double far = terminal.size_m.minCoeff() / 2;
    creases.push_back({corners[0], corners[1], corners[0].is_inner ? rise : far});
    creases.push_back({corners[2], corners[3], corners[2].is_inner ? rise : far});
    const Vec2 way = (corners[1].point - corners[0].point).normalized();
    ends.emplace_back(Crease{corners[0], corners[3], rise}, way);
    ends.emplace_back(Crease{corners[1], corners[2], rise}, way);
  }
  for (const auto& end : ends) {
    const auto runs_on = [&](const auto& other) {
      return other.first.from.point.isApprox(end.first.from.point) &&
             other.second.isApprox(end.second) &&
             other.first.from.depth_m == end.first.from.depth_m;
    };
    if (std::ranges::count_if(ends, runs_on) == 1) {
      creases.push_back(end.first);
    }
  }
  // A feature with no picture is at least outlined.
  for (std::size_t i = 0;
       patch.views.empty() && terminal.sizing == Sizing::fixed && creases.size() < piece.size();
       ++i) {
    creases.push_back({{piece[i]}, {piece[(i + 1) % piece.size()]}, terminal.size_m.minCoeff()});
  }
  return creases;
}

/// The rims are left, right, bottom and top. The key is of the middle of `rim`, tagged as `as_rim`.
PlaceKey rimKey(const Instance& instance, int rim, int as_rim) {
  const Eigen::Vector3f& out = rim < 2 ? instance.x : instance.y;
  const Eigen::Vector3f middle =
      instance.origin + (instance.x + instance.y + (rim % 2 == 0 ? -out : out)) / 2;
  return placeKeyOf(middle.cast<double>() / 4, 4 * std::int64_t{instance.terminal} + as_rim);
}

}  // namespace

PlaceKey placeKeyOf(const Vec3& point, std::int64_t tag) {
  constexpr double per_m = 200;
  return {std::llround(per_m * point.x()), std::llround(per_m * point.y()),
          std::llround(per_m * point.z()), tag};
}

ReliefEdges::ReliefEdges(const Elements& elements) : elements_(elements) {
  const Ring square = ringOf(Box2(Vec2::Zero(), Vec2::Ones()));
  for (const Terminal& terminal : *elements.terminals) {
    const PhotoPatch* patch = terminal.patch();
    whole_.push_back(patch != nullptr ? creasesOf(terminal, *patch, square)
                                      : std::vector<Crease>());
  }
  for (const Instance& instance : elements.instances) {
    for (int rim = 0; rim < 4 && !whole_[instance.terminal].empty(); ++rim) {
      rims_.insert(rimKey(instance, rim, rim));
    }
  }
}

double ReliefEdges::radiusOf(const Instance& instance) const {
  constexpr double panels_reach_m = 1;
  const PhotoPatch* patch = elements_.terminalOf(instance).patch();
  return (instance.x + instance.y).norm() / 2 + panels_reach_m +
         (patch != nullptr ? std::abs(patch->relief.depth_m) : 0);
}

std::vector<Segment3> ReliefEdges::of(const Instance& instance, double least_size_m) const {
  const Terminal& terminal = elements_.terminalOf(instance);
  const PhotoPatch* patch = terminal.patch();
  std::vector<Segment3> edges;
  if (instance.outline == Instance::whole || patch == nullptr) {
    add(instance, whole_[instance.terminal], least_size_m, edges);
    return edges;
  }
  for (const Ring& piece : elements_.outlines[instance.outline]) {
    // The cuts between its pieces are no creases.
    std::vector<Crease> creases = creasesOf(terminal, *patch, piece);
    std::erase_if(creases, [](const Crease& crease) {
      return std::abs(crease.from.point.y() - crease.to.point.y()) > 1e-4 ||
             crease.from.point == crease.to.point;
    });
    add(instance, creases, least_size_m, edges);
  }
  return edges;
}

void ReliefEdges::add(const Instance& instance, const std::vector<Crease>& creases,
                      double least_size_m, std::vector<Segment3>& edges) const {
  const Terminal& terminal = elements_.terminalOf(instance);
  // A band runs on into the next cell of its kind.
  std::array<bool, 4> runs_on{};
  for (int rim = 0; rim < 4 && !creases.empty(); ++rim) {
    runs_on[rim] =
        variesAlong(terminal.sizing, rim / 2) && rims_.contains(rimKey(instance, rim, rim ^ 1));
  }
  for (const Crease& crease : creases) {
    bool is_drawn = crease.size_m > least_size_m;
    for (int rim = 0; rim < 4; ++rim) {
      const bool is_on_rim =
          crease.from.point[rim / 2] == rim % 2 && crease.to.point[rim / 2] == rim % 2;
      is_drawn = is_drawn && (!runs_on[rim] || !is_on_rim);
    }
    if (is_drawn) {
      edges.push_back({raisedPoint(instance, terminal, crease.from.point, crease.from.depth_m),
                       raisedPoint(instance, terminal, crease.to.point, crease.to.depth_m)});
    }
  }
}

}  // namespace mullion::inline core
