#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/geometry/vectors.h"

namespace mullion::mesh {

/// Where a box's low and high ends must go, if anywhere.
using Pins = std::array<std::optional<double>, 2>;

struct Attached {
  std::vector<Box3> boxes;
  std::size_t equations = 0;
};

/// Moves the boxes' ends along an axis by sparse least squares, over the attachments of Demir,
/// Aliaga and Benes (2016): to the ground; at corners, edges, planes and volumes, which keep their
/// overlaps; and of size and position, for a box that is attached at one end or at none. `usual` is
/// the scale and shift that an unconstrained box follows.
Attached solveAttachments(const std::vector<Box3>& boxes, int axis, std::vector<Pins> pins,
                          const Vec2& usual);

}  // namespace mullion::mesh
