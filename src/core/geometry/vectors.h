#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

// The world is in metres, right-handed, with Z up.

namespace mullion::inline core {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;
using Box2 = Eigen::AlignedBox2d;
using Box3 = Eigen::AlignedBox3d;

constexpr double radians(double angle_degrees) {
  return angle_degrees * std::numbers::pi / 180;
}

constexpr double degrees(double angle_radians) {
  return angle_radians * 180 / std::numbers::pi;
}

/// Positive if `b` points to the left of `a`.
inline double cross(const Vec2& a, const Vec2& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// The skew-symmetric matrix that takes b to `a` x b.
inline Mat3 crossMatrix(const Vec3& a) {
  return (Mat3() << 0, -a.z(), a.y(), a.z(), 0, -a.x(), -a.y(), a.x(), 0).finished();
}

struct Segment2 {
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();

  bool operator==(const Segment2&) const = default;
};

struct Segment3 {
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
};

/// Coordinates on a plane. Seen from outside, x runs right and y up.
struct Frame {
  Vec3 origin = Vec3::Zero();
  Vec3 x = Vec3::UnitX();
  Vec3 y = Vec3::UnitY();
  Vec3 normal = Vec3::UnitZ();

  Vec3 toWorld(const Vec2& point) const { return origin + point.x() * x + point.y() * y; }
  Vec2 toPlane(const Vec3& point) const { return {x.dot(point - origin), y.dot(point - origin)}; }
  double heightOf(const Vec3& point) const { return normal.dot(point - origin); }
};

}  // namespace mullion::inline core
