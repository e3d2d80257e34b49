#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/geometry/vectors.h"

namespace mullion::synthetic {

/// Linear, with sRGB's primaries.
using Rgb = Eigen::Array3d;

inline Rgb mix(const Rgb& from, const Rgb& to, double fraction) {
  return from + fraction * (to - from);
}

struct SurfacePoint {
  /// Metres in the surface's plane: level and uphill, or x and y on level ground. On a wall, v is
  /// the height.
  double u = 0;
  double v = 0;
  /// Differs between polygons.
  std::uint32_t seed = 0;
};

struct Surface {
  Rgb albedo = Rgb::Zero();
  /// The share that is mirrored when seen head on.
  double mirror = 0;
  /// Colours what is mirrored.
  Rgb tint = Rgb::Ones();
  /// How far the mirror leans along u and v, in radians.
  Vec2 tilt = Vec2::Zero();
  /// The share of sunlight from behind that shines through, as in a leaf.
  double translucency = 0;
};

struct Material {
  std::function<Surface(const SurfacePoint&)> surface;
  bool vegetation = false;
};

enum class MaterialId : std::uint32_t {};

struct Sky {
  Vec3 towards_sun = Vec3::UnitZ();
  /// From 0, clear, to 1.
  double cloud_cover = 0.45;
  std::uint64_t seed = 0;
};

/// Two-sided triangles under a sky.
struct Scene {
  struct Triangle {
    std::array<std::uint32_t, 3> corners{};
    MaterialId material{};
    std::uint32_t seed = 0;
  };

  Sky sky;
  std::vector<Material> materials;
  std::vector<std::array<float, 3>> vertices;
  std::vector<Triangle> triangles;

  MaterialId add(Material material);
  /// The polygon must be flat and convex.
  void addPolygon(const std::vector<Vec3>& corners, MaterialId material);
};

}  // namespace mullion::synthetic
