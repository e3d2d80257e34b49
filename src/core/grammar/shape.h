#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/geometry/vectors.h"
#include "core/grammar/material.h"

namespace mullion::inline core {

struct MeshVertex {
  Eigen::Vector3f position;
  Eigen::Vector3f normal;
  /// In its picture, from the top left. It leaves 0 to 1 where the picture repeats.
  Eigen::Vector2f uv;
};

/// Either side of it may be the outside.
struct Triangle {
  std::array<MeshVertex, 3> corners;
  std::shared_ptr<const Material> material;

  Vec3 at(int corner) const { return corners[corner].position.cast<double>(); }
  Vec3 centre() const { return (at(0) + at(1) + at(2)) / 3; }
  /// Its normal, as long as its area.
  Vec3 span() const { return (at(1) - at(0)).cross(at(2) - at(0)) / 2; }
};

using Soup = std::vector<Triangle>;

/// A terminal's mesh. It fills the box from the origin to `size_m`, with y up.
struct Shape {
  Soup triangles;
  /// At least a millimetre each way.
  Vec3 size_m = Vec3::Ones();

  /// Moves the triangles to the origin; `corner` is where their box began.
  static std::shared_ptr<const Shape> of(Soup triangles, Vec3* corner = nullptr);
};

/// Adds the triangles of a convex polygon whose corners are the last of `vertex_count` vertices.
void addFan(std::vector<std::uint32_t>& indices, std::size_t vertex_count, std::size_t corners);

Box3 boundsOf(const Soup& soup);

/// Normals follow, and a mirrored triangle keeps its outside.
void transform(Soup& soup, const Eigen::Affine3d& map);

/// The part where `normal.dot(point) <= offset`. What lies in the plane is kept if `keeps_plane`.
Soup clipped(const Soup& soup, const Vec3& normal, double offset, bool keeps_plane = true);
Soup clipped(Soup soup, const Box3& box);

}  // namespace mullion::inline core
