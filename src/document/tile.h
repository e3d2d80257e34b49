#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "document/layout.h"

namespace mullion::inline document {

/// A cell with numbers for its cuts, in the frame of an exposed face.
struct Tile {
  Box2 box;
  /// Of a tile with no parts; nothing where nothing is known.
  std::optional<std::size_t> group;
  int axis = 0;
  std::vector<Tile> parts;

  bool isLeaf() const { return parts.empty(); }
  double size(int along) const { return box.sizes()[along]; }
};

void forEachLeaf(const Tile& tile, const std::function<void(const Tile&)>& visit);

/// What lies inside `box`. A cell of fixed size that this cuts becomes unknown.
Tile crop(const Tile& tile, const Box2& box, const std::vector<Group>& groups);

/// Whether its size along `axis` is set by cells of fixed size.
bool isRigid(const Tile& tile, int axis, const std::vector<Group>& groups);

/// The height below which a cell of fixed height would no longer fit in it. Where such cells
/// fill it, they may shrink to `rigid_scale`.
double leastHeight(const Tile& tile, const std::vector<Group>& groups, double rigid_scale);

/// Whether it holds a cell of this kind.
bool holds(const Tile& tile, CellKind kind, const std::vector<Group>& groups);

/// Whether it holds a cell of fixed width.
bool holdsFeature(const Tile& tile, const std::vector<Group>& groups);

/// Whether the two are cut in the same way into the same groups, at sizes that differ by no more
/// than `tolerance_m`. Their own sizes do not count.
bool alike(const Tile& a, const Tile& b, double tolerance_m);

}  // namespace mullion::inline document
