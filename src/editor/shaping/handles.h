#pragma once

#include <vector>

#include "editor/workspace.h"

namespace mullion::editor {

/// Something on the selection that can be dragged.
struct Handle {
  enum class Kind : std::uint8_t { pull, stretch, move, turn, corner };
  Kind kind = Kind::pull;
  Vec3 at = Vec3::Zero();
  /// Pull and stretch: the way out. Turn: from the block's origin to `at`.
  Vec3 direction = Vec3::UnitZ();
  /// Pull and stretch: the block's axis. Corner: the footprint's point.
  int index = 0;
  /// Pull and stretch: the length along that axis. Turn: the block's angle in degrees.
  double value = 0;
};

/// A measured building keeps its blocks in the Design step, and is stretched as a whole instead.
std::vector<Handle> handlesOf(const Workspace& workspace, const Document& document);

/// Drags a handle. `by` is the move in the world; for a turn, its z is the angle in degrees. An
/// empty `block` moves the whole building.
void dragHandle(Building& building, const std::string& block, const Handle& handle, const Vec3& by);

}  // namespace mullion::editor
