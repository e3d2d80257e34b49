#include "core/grammar/shape.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

MeshVertex between(const MeshVertex& from, const MeshVertex& to, float part) {
  return {from.position + part * (to.position - from.position),
          (from.normal + part * (to.normal - from.normal)).normalized(),
          from.uv + part * (to.uv - from.uv)};
}

}  // namespace

std::shared_ptr<const Shape> Shape::of(Soup triangles, Vec3* corner) {
  constexpr double least_size_m = 0.001;
  const Box3 bounds = boundsOf(triangles);
  for (Triangle& triangle : triangles) {
    for (MeshVertex& vertex : triangle.corners) {
      vertex.position -= bounds.min().cast<float>();
    }
  }
  if (corner != nullptr) {
    *corner = bounds.min();
  }
  return std::make_shared<Shape>(
      Shape{std::move(triangles), bounds.sizes().cwiseMax(least_size_m)});
}

void addFan(std::vector<std::uint32_t>& indices, std::size_t vertex_count, std::size_t corners) {
  const auto first = static_cast<std::uint32_t>(vertex_count - corners);
  for (std::uint32_t i = 2; i < corners; ++i) {
    indices.insert(indices.end(), {first, first + i - 1, first + i});
  }
}

Box3 boundsOf(const Soup& soup) {
  Eigen::AlignedBox3f bounds;
  for (const Triangle& triangle : soup) {
    for (const MeshVertex& vertex : triangle.corners) {
      bounds.extend(vertex.position);
    }
  }
  return soup.empty() ? Box3() : bounds.cast<double>();
}

void transform(Soup& soup, const Eigen::Affine3d& map) {
  const Eigen::Matrix3f normals = map.linear().inverse().transpose().cast<float>();
  const bool mirrors = map.linear().determinant() < 0;
  for (Triangle& triangle : soup) {
    for (MeshVertex& vertex : triangle.corners) {
      vertex.position = (map * vertex.position.cast<double>()).cast<float>();
      vertex.normal = (normals * vertex.normal).normalized();
    }
    if (mirrors) {
      std::swap(triangle.corners[1], triangle.corners[2]);
    }
  }
}

Soup clipped(const Soup& soup, const Vec3& normal, double offset, bool keeps_plane) {
  constexpr double in_plane_m = 1e-4;
  Soup kept;
  std::vector<MeshVertex> polygon;
  for (const Triangle& triangle : soup) {
    Vec3 heights;
    for (int i = 0; i < 3; ++i) {
      const double height = normal.dot(triangle.at(i)) - offset;
      heights[i] = std::abs(height) < in_plane_m ? 0 : height;
    }
    if (heights.minCoeff() >= 0 && (!keeps_plane || heights.maxCoeff() > 0)) {
      continue;
    }
    polygon.clear();
    for (int i = 0; i < 3; ++i) {
      const int next = (i + 1) % 3;
      if (heights[i] <= 0) {
        polygon.push_back(triangle.corners[i]);
      }
      if (heights[i] * heights[next] < 0) {
        polygon.push_back(between(triangle.corners[i], triangle.corners[next],
                                  static_cast<float>(heights[i] / (heights[i] - heights[next]))));
      }
    }
    for (std::size_t i = 2; i < polygon.size(); ++i) {
      kept.push_back({{polygon[0], polygon[i - 1], polygon[i]}, triangle.material});
    }
  }
  return kept;
}

Soup clipped(Soup soup, const Box3& box) {
  for (int axis = 0; axis < 3; ++axis) {
    soup = clipped(soup, Vec3::Unit(axis), box.max()[axis]);
    soup = clipped(soup, -Vec3::Unit(axis), -box.min()[axis]);
  }
  return soup;
}

}  // namespace mullion::inline core
