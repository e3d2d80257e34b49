#pragma once

#include <vector>

#include "core/massing/solid.h"

namespace mullion::inline core {

/// The inside of a solid, as convex parts.
class Volume {
 public:
  explicit Volume(const Solid& solid);

  const Box3& bounds() const { return bounds_; }
  bool contains(const Vec3& point) const;
  /// Whether one convex part holds all of the box.
  bool contains(const Box3& box) const;
  /// Adds to `rings` what lies inside of `window`, lifted by `height` off the plane of `frame`.
  void addSection(const Frame& frame, const Box2& window, double height, Region& rings) const;
  /// How far along a ray it is first met; infinity if never.
  double hit(const Vec3& origin, const Vec3& direction) const;

 private:
  using Plane = Eigen::Hyperplane<double, 3>;

  Box3 bounds_;
  std::vector<std::vector<Plane>> parts_;
};

std::vector<Volume> volumesOf(const std::vector<Solid>& solids);

}  // namespace mullion::inline core
