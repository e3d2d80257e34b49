#pragma once

#include <string>
#include <vector>

#include "core/massing/solid.h"

namespace mullion::inline core {

/// A line on a block: the edge between two of its faces, or one parallel to it. A layout's lines
/// are the left and bottom edges of a face, inset by the expressions of its cuts.
struct ModelLine {
  std::string block;
  std::string face;
  /// The face on the other side of the edge.
  std::string beside;
  /// From the edge towards the middle of `face`.
  Expression inset;
  /// Out of the plane of `face`, as the edge of a cornice.
  Expression standoff;

  bool operator==(const ModelLine&) const = default;
};

/// The line in the world, as long as its edge, running counter-clockwise around `face`. Throws
/// Error if the block or a face is unknown, or the two faces do not meet.
Segment3 locate(const ModelLine& line, const std::vector<Solid>& solids, const NamedValues& values);

bool sharesEdge(const SolidFace& face, const SolidFace& other);

/// As `main front/left + sill`, for messages.
std::string describe(const ModelLine& line);

}  // namespace mullion::inline core
