#include "editor/orbit_view.h"

#include <algorithm>

namespace mullion::editor {
namespace {

constexpr double greatest_pitch = radians(89);
constexpr double radians_per_pixel = 0.006;
/// A building plot, for a scene with nothing in it.
const Box3 empty_bounds(Vec3(-18, -12, 0), Vec3(18, 12, 10));

Vec3 forwardOf(const Pose& pose) {
  return pose.camera_from_world.row(2);
}

}  // namespace

OrbitView::OrbitView() : camera_{Lens::ideal(640, 480, 640)} {
  lookFrom(32, 20, empty_bounds);
}

void OrbitView::setPaneSize(const Vec2& size) {
  camera_.lens.width = std::max(static_cast<int>(size.x()), 2);
  camera_.lens.height = std::max(static_cast<int>(size.y()), 2);
  fitLens();
  if (framed_) {
    frame(*framed_);
  }
}

void OrbitView::fitLens() {
  const Vec2 size(camera_.lens.width, camera_.lens.height);
  camera_.lens = Lens::ideal(camera_.lens.width, camera_.lens.height, 1.1 * size.maxCoeff());
  if (photo_lens_) {
    const Vec2 own(photo_lens_->width, photo_lens_->height);
    const double scale = size.cwiseQuotient(own).minCoeff();
    camera_.lens.focal_px = scale * photo_lens_->focal_px;
    camera_.lens.principal_px += scale * (photo_lens_->principal_px - own / 2);
  }
}

void OrbitView::frame(const Box3& bounds) {
  constexpr double filled_part = 0.8;
  const Box3 box = bounds.isEmpty() ? empty_bounds : bounds;
  photo_lens_.reset();
  fitLens();
  const Vec3 forward = forwardOf(camera_.pose);
  camera_.pose = Pose::lookingAt(box.center(), box.center() + forward);
  const Vec2 slope = filled_part * camera_.lens.principal_px / camera_.lens.focal_px;
  double distance = 1;
  for (int i = 0; i < 8; ++i) {
    const Vec3 corner = camera_.pose.toCamera(box.corner(static_cast<Box3::CornerType>(i)));
    distance = std::max(distance,
                        corner.head<2>().cwiseAbs().cwiseQuotient(slope).maxCoeff() - corner.z());
  }
  camera_.pose.centre -= distance * forward;
  framed_ = box;
}

void OrbitView::lookFrom(double azimuth_degrees, double elevation_degrees, const Box3& bounds) {
  const double azimuth = radians(azimuth_degrees);
  const Vec3 outward(std::sin(azimuth), -std::cos(azimuth), std::tan(radians(elevation_degrees)));
  camera_.pose = Pose::lookingAt(outward, Vec3::Zero());
  frame(bounds);
}

void OrbitView::lookThrough(const Camera& photo) {
  camera_.pose = photo.pose;
  photo_lens_ = photo.lens;
  framed_.reset();
  fitLens();
}

void OrbitView::orbit(const Vec3& pivot, const Vec2& by) {
  Pose& pose = camera_.pose;
  const Vec3 forward = forwardOf(pose);
  const double heading = std::atan2(forward.y(), forward.x()) - by.x() * radians_per_pixel;
  const double pitch =
      std::clamp(std::asin(std::clamp(forward.z(), -1.0, 1.0)) - by.y() * radians_per_pixel,
                 -greatest_pitch, greatest_pitch / 2);
  const Vec3 pivot_in_camera = pose.toCamera(pivot);
  pose = Pose::lookingAt(Vec3::Zero(), {std::cos(heading), std::sin(heading), std::tan(pitch)});
  pose.centre = pivot - pose.camera_from_world.transpose() * pivot_in_camera;
  framed_.reset();
}

void OrbitView::pan(const Vec3& pivot, const Vec2& by) {
  Pose& pose = camera_.pose;
  const double metres_per_pixel = pose.toCamera(pivot).z() / camera_.lens.focal_px;
  pose.centre -= pose.camera_from_world.transpose() * Vec3(by.x(), by.y(), 0) * metres_per_pixel;
  framed_.reset();
}

void OrbitView::zoom(const Vec3& pivot, double factor) {
  constexpr double least_m = 0.5;
  constexpr double greatest_m = 5000;
  const Vec3 offset = camera_.pose.centre - pivot;
  camera_.pose.centre =
      pivot + offset.normalized() * std::clamp(offset.norm() / factor, least_m, greatest_m);
  framed_.reset();
}

}  // namespace mullion::editor
