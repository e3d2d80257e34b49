#include "core/geometry/camera.h"

namespace mullion::inline core {
namespace {

double radialFactor(const Lens& lens, double radius2) {
  return 1 + radius2 * (lens.k1 + radius2 * (lens.k2 + radius2 * lens.k3));
}

/// The derivative of the distorted radius by the true one.
double radialSlope(const Lens& lens, double radius2) {
  return 1 + radius2 * (3 * lens.k1 + radius2 * (5 * lens.k2 + radius2 * 7 * lens.k3));
}

Vec2 distort(const Lens& lens, const Vec2& ray) {
  const double radius2 = ray.squaredNorm();
  const double xy = 2 * ray.x() * ray.y();
  return ray * radialFactor(lens, radius2) +
         Vec2(lens.p1 * xy + lens.p2 * (radius2 + 2 * ray.x() * ray.x()),
              lens.p2 * xy + lens.p1 * (radius2 + 2 * ray.y() * ray.y()));
}

}  // namespace

Lens Lens::ideal(int width, int height, double focal_px) {
  return {.width = width,
          .height = height,
          .focal_px = focal_px,
          .principal_px = Vec2(width, height) / 2};
}

Vec2 Lens::pixelFromRay(const Vec2& ray) const {
  return principal_px + focal_px * distort(*this, ray);
}

Vec2 Lens::rayFromPixel(const Vec2& pixel) const {
  constexpr int max_steps = 30;
  constexpr double least_slope = 0.2;  // Keeps steps bounded where the distortion folds.
  const Vec2 distorted = (pixel - principal_px) / focal_px;
  Vec2 ray = distorted;
  for (int step = 0; step < max_steps; ++step) {
    const Vec2 error = distort(*this, ray) - distorted;
    if (error.squaredNorm() < 1e-24) {
      break;
    }
    ray -= error / std::max(radialSlope(*this, ray.squaredNorm()), least_slope);
  }
  return ray;
}

Lens Lens::resized(int new_width, int new_height) const {
  const Vec2 scale(static_cast<double>(new_width) / width,
                   static_cast<double>(new_height) / height);
  Lens lens = *this;
  lens.width = new_width;
  lens.height = new_height;
  lens.focal_px *= scale.mean();
  lens.principal_px = principal_px.cwiseProduct(scale);
  return lens;
}

Pose Pose::lookingAt(const Vec3& eye, const Vec3& target) {
  const Vec3 forward = (target - eye).normalized();
  const Vec3 aside = forward.cross(Vec3::UnitZ());
  const Vec3 right = aside.norm() > 1e-9 ? aside.normalized() : Vec3::UnitX();
  Pose pose{.centre = eye};
  pose.camera_from_world.row(0) = right;
  pose.camera_from_world.row(1) = forward.cross(right);
  pose.camera_from_world.row(2) = forward;
  return pose;
}

std::optional<Vec2> Camera::project(const Vec3& point_in_world) const {
  const Vec3 point = pose.toCamera(point_in_world);
  if (point.z() < 1e-6) {
    return std::nullopt;
  }
  const Vec2 ray = point.head<2>() / point.z();
  if (radialSlope(lens, ray.squaredNorm()) <= 0) {
    return std::nullopt;
  }
  return lens.pixelFromRay(ray);
}

Vec3 Camera::rayThrough(const Vec2& pixel) const {
  const Vec2 ray = lens.rayFromPixel(pixel);
  return (pose.camera_from_world.transpose() * Vec3(ray.x(), ray.y(), 1)).normalized();
}

Camera Camera::turned() const {
  Mat3 quarter;
  quarter << 0, -1, 0, 1, 0, 0, 0, 0, 1;
  return {lens.turned(), {quarter * pose.camera_from_world, pose.centre}};
}

}  // namespace mullion::inline core
