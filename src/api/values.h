#pragma once

#include <algorithm>

#include "core/geometry/vectors.h"
#include "mullion/text.h"

// Between the public headers' standard types and the core's.

namespace mullion {

inline std::array<double, 3> toArray(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

inline std::vector<Vec2> vectorsOf(const Points& points) {
  std::vector<Vec2> vectors(points.size());
  std::ranges::transform(points, vectors.begin(),
                         [](const auto& point) { return Vec2(point.data()); });
  return vectors;
}

inline Points pointsOf(const std::vector<Vec2>& vectors) {
  Points points(vectors.size());
  std::ranges::transform(vectors, points.begin(),
                         [](const Vec2& at) { return std::array{at.x(), at.y()}; });
  return points;
}

}  // namespace mullion
