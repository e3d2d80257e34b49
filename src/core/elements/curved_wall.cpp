#include "core/elements/curved_wall.h"

#include <algorithm>
#include <map>
#include <optional>

#include "core/elements/scope.h"

namespace mullion::inline core {
namespace {

constexpr double same_place_m = 0.005;
/// A wider facet holds a bay or two of its own.
constexpr double widest_facet_m = 6;
// Facets too narrow for a window are joined at sharper angles too: those of ten sides or more.
constexpr double narrow_facet_m = 2.6;
constexpr double sharpest_turn_radians = radians(36.5);

bool bendsInto(const Face& left, const Face& right) {
  const double width = std::max(left.size.x(), right.size.x());
  const bool is_gentle =
      width < narrow_facet_m
          ? std::abs(left.right_turn_radians) < sharpest_turn_radians
          : width < widest_facet_m && cornerOf(left.right_turn_radians) == Corner::flat;
  return is_gentle && left.surface == Surface::side && right.surface == Surface::side &&
         left.crowned == right.crowned && left.summit_z == right.summit_z &&
         std::abs(left.size.y() - right.size.y()) < same_place_m &&
         (left.frame.toWorld({left.size.x(), 0}) - right.frame.origin).norm() < same_place_m &&
         left.frame.normal.dot(right.frame.normal) > std::cos(sharpest_turn_radians);
}

Face unroll(const std::vector<Face>& faces, const std::vector<std::size_t>& facets) {
  Face wall = faces[facets.front()];
  wall.size.x() = 0;
  wall.pieces.clear();
  bool is_cut = false;
  for (const std::size_t index : facets) {
    const Face& facet = faces[index];
    is_cut = is_cut || !facet.pieces.empty();
    for (Ring piece :
         facet.pieces.empty() ? Region{ringOf(Box2(Vec2::Zero(), facet.size))} : facet.pieces) {
      for (Vec2& point : piece) {
        point.x() += wall.size.x();
      }
      wall.pieces.push_back(std::move(piece));
    }
    wall.size.x() += facet.size.x();
    wall.entrance = wall.entrance || facet.entrance;
    wall.right_turn_radians = facet.right_turn_radians;
  }
  wall.pieces.resize(is_cut ? wall.pieces.size() : 0);
  wall.facing = faces[facets[facets.size() / 2]].facing;
  return wall;
}

/// The part of an instance from `from` to `to` along the unrolled wall, still lying on it.
std::optional<Instance> sliceOf(Instance instance, const Frame& frame, double from, double to,
                                Elements& elements) {
  constexpr double hair_m = 1e-3;
  const double start = frame.toPlane(instance.origin.cast<double>()).x();
  const Vec2 along(frame.x.dot(instance.x.cast<double>()), frame.x.dot(instance.y.cast<double>()));
  const double left = start + along.cwiseMin(0).sum();
  const double right = start + along.cwiseMax(0).sum();
  if (right < from + hair_m || left > to - hair_m) {
    return std::nullopt;
  }
  if (left > from - hair_m && right < to + hair_m) {
    return instance;
  }
  std::vector<Ring> pieces;
  for (const Ring& piece : instance.outline == Instance::whole
                               ? Region{ringOf(Box2(Vec2::Zero(), Vec2::Ones()))}
                               : elements.outlines[instance.outline]) {
    Ring part = clipConvex(clipConvex(piece, along, to - start), Vec2(-along), start - from);
    if (signedArea(part) > 0) {
      pieces.push_back(std::move(part));
    }
  }
  if (pieces.empty()) {
    return std::nullopt;
  }
  instance.outline = static_cast<std::uint32_t>(elements.outlines.size());
  elements.outlines.push_back(std::move(pieces));
  return instance;
}

}  // namespace

std::vector<CurvedWall> findCurvedWalls(const std::vector<Face>& faces,
                                        const std::vector<int>& keys) {
  const std::size_t none = faces.size();
  std::vector<std::size_t> next(faces.size(), none);
  std::vector<bool> follows(faces.size(), false);
  // Along a slant, so that neither a row nor a column of faces shares one key.
  const auto key_of = [](const Vec3& point) { return point.dot(Vec3(0.48, 0.6, 0.64)); };
  std::multimap<double, std::size_t> by_origin;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    by_origin.emplace(key_of(faces[i].frame.origin), i);
  }
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const double end = key_of(faces[i].frame.toWorld({faces[i].size.x(), 0}));
    for (auto entry = by_origin.lower_bound(end - same_place_m);
         keys[i] >= 0 && next[i] == none && entry != by_origin.end() &&
         entry->first < end + same_place_m;
         ++entry) {
      const std::size_t j = entry->second;
      if (j != i && keys[j] == keys[i] && !follows[j] && bendsInto(faces[i], faces[j])) {
        next[i] = j;
        follows[j] = true;
      }
    }
  }
  std::vector<CurvedWall> walls;
  for (const bool closed : {false, true}) {
    for (std::size_t i = 0; i < faces.size(); ++i) {
      if (next[i] == none || follows[i] != closed) {
        continue;
      }
      std::vector<std::size_t> facets{i};
      for (std::size_t j = std::exchange(next[i], none); j != none && j != i;
           j = std::exchange(next[j], none)) {
        facets.push_back(j);
      }
      if (closed) {
        const auto front = std::ranges::max_element(facets, {}, [&](std::size_t facet) {
          return std::pair(faces[facet].entrance, -faces[facet].frame.normal.y());
        });
        const auto back = (front - facets.begin() + (std::ssize(facets) + 1) / 2) % facets.size();
        std::ranges::rotate(facets, facets.begin() + static_cast<std::ptrdiff_t>(back));
      }
      walls.push_back({facets, unroll(faces, facets)});
    }
  }
  return walls;
}

std::vector<std::size_t> bendInstances(const CurvedWall& wall, const std::vector<Face>& faces,
                                       std::size_t first, Elements& elements) {
  constexpr double touching_m = 1.5e-3;
  const Frame& flat = wall.unrolled.frame;
  const std::vector<Instance> unbent(
      elements.instances.begin() + static_cast<std::ptrdiff_t>(first), elements.instances.end());
  elements.instances.resize(first);
  std::vector<std::size_t> sources;
  double from = 0;
  for (const std::size_t index : wall.facets) {
    const Face& facet = faces[index];
    const double to = from + facet.size.x();
    const Mat3 turn = facet.frame.x * flat.x.transpose() + facet.frame.y * flat.y.transpose() +
                      facet.frame.normal * flat.normal.transpose();
    const std::size_t facet_first = elements.instances.size();
    for (std::size_t i = 0; i < unbent.size(); ++i) {
      std::optional<Instance> slice = sliceOf(unbent[i], flat, from, to, elements);
      if (!slice) {
        continue;
      }
      const Vec3 origin = slice->origin.cast<double>();
      const double left = flat.toPlane(origin).x();
      slice->mitres = {
          left < from + touching_m ? mitreOf(facet.left_turn_radians) : 0,
          left + slice->x.norm() > to - touching_m ? mitreOf(facet.right_turn_radians) : 0};
      slice->origin =
          (facet.frame.origin + turn * (origin - flat.toWorld({from, 0}))).cast<float>();
      slice->x = (turn * slice->x.cast<double>()).cast<float>();
      slice->y = (turn * slice->y.cast<double>()).cast<float>();
      elements.instances.push_back(*slice);
      sources.push_back(first + i);
    }
    elements.faces.push_back({facet, facet_first, elements.instances.size()});
    from = to;
  }
  return sources;
}

}  // namespace mullion::inline core
