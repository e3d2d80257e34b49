#include "document/tile.h"

#include <algorithm>

#include "core/grammar/spacing.h"

namespace mullion::inline document {
namespace {

/// A sliver that is thinner than this goes to its neighbour.
constexpr double least_tile_m = 0.01;
/// A fixed cell that keeps this much of its size still counts as whole.
constexpr double least_whole_part = 0.85;

bool anyGroup(const Tile& tile, const std::vector<Group>& groups,
              const std::function<bool(const Group&)>& test) {
  bool found = false;
  forEachLeaf(
      tile, [&](const Tile& leaf) { found = found || (leaf.group && test(groups[*leaf.group])); });
  return found;
}

}  // namespace

void forEachLeaf(const Tile& tile, const std::function<void(const Tile&)>& visit) {
  if (tile.isLeaf()) {
    visit(tile);
  }
  for (const Tile& part : tile.parts) {
    forEachLeaf(part, visit);
  }
}

Tile crop(const Tile& tile, const Box2& box, const std::vector<Group>& groups) {
  Tile cropped{.box = tile.box.intersection(box), .group = tile.group, .axis = tile.axis};
  for (int axis = 0; axis < 2; ++axis) {
    if (cropped.group && !variesAlong(groups[*cropped.group].sizing, axis) &&
        cropped.size(axis) < least_whole_part * tile.size(axis)) {
      cropped.group.reset();
    }
  }
  for (const Tile& part : tile.parts) {
    if (part.box.intersection(box).sizes().minCoeff() >= least_tile_m) {
      cropped.parts.push_back(crop(part, box, groups));
    }
  }
  if (cropped.parts.size() == 1) {
    Tile only = std::move(cropped.parts.front());
    only.box = cropped.box;
    return only;
  }
  return cropped;
}

bool isRigid(const Tile& tile, int axis, const std::vector<Group>& groups) {
  if (tile.isLeaf()) {
    return tile.group && !variesAlong(groups[*tile.group].sizing, axis);
  }
  const auto rigid = [&](const Tile& part) { return isRigid(part, axis, groups); };
  return tile.axis == axis ? std::ranges::all_of(tile.parts, rigid)
                           : std::ranges::any_of(tile.parts, rigid);
}

double leastHeight(const Tile& tile, const std::vector<Group>& groups, double rigid_scale) {
  const bool is_rigid = isRigid(tile, 1, groups);
  if (tile.isLeaf()) {
    return tile.size(1) * (is_rigid ? rigid_scale : least_pier_scale);
  }
  double height = 0;
  for (const Tile& part : tile.parts) {
    const double least = leastHeight(part, groups, is_rigid ? rigid_scale : 1);
    height = tile.axis == 1 ? height + least : std::max(height, least);
  }
  return height;
}

bool holds(const Tile& tile, CellKind kind, const std::vector<Group>& groups) {
  return anyGroup(tile, groups, [&](const Group& group) { return group.kind == kind; });
}

bool holdsFeature(const Tile& tile, const std::vector<Group>& groups) {
  return anyGroup(tile, groups, [](const Group& group) { return !variesAlong(group.sizing, 0); });
}

bool alike(const Tile& a, const Tile& b, double tolerance_m) {
  if (a.isLeaf() || b.isLeaf()) {
    return a.isLeaf() && b.isLeaf() && a.group == b.group;
  }
  return a.axis == b.axis &&
         std::ranges::equal(a.parts, b.parts, [&](const Tile& p, const Tile& q) {
           return std::abs(p.size(a.axis) - q.size(a.axis)) <= tolerance_m &&
                  alike(p, q, tolerance_m);
         });
}

}  // namespace mullion::inline document
