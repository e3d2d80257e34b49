#pragma once

#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

/// A cylinder's facets turn by less.
constexpr double least_crease_radians = radians(24);

/// An edge of a terminal's mesh, in the world.
struct MeshEdge {
  enum class Kind : std::uint8_t {
    /// It is a fold, or parts two materials.
    crease,
    /// Of a curved surface; it is drawn only as a silhouette.
    gentle,
    /// Another surface may go on from it.
    border
  };
  Segment3 line;
  Kind kind = Kind::border;
  /// Of its two triangles, each towards the same side.
  std::array<Vec3, 2> normals;
};

/// Those that may be drawn from some side.
std::vector<MeshEdge> meshEdgesOf(const Elements& elements);

/// The rims of the patches that are trim, such as cornices and steps, for a measured drawing.
std::vector<Segment3> trimEdgesOf(const Elements& elements);

}  // namespace mullion::inline core
