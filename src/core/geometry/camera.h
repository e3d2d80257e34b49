#pragma once

#include <optional>

#include "core/geometry/vectors.h"

// A camera's x runs right, y down and z forward. The first pixel's centre is (0.5, 0.5).

namespace mullion::inline core {

/// A pinhole with Brown distortion, for upright photos of one size.
struct Lens {
  int width = 0;
  int height = 0;
  double focal_px = 0;
  Vec2 principal_px = Vec2::Zero();
  double k1 = 0;
  double k2 = 0;
  double k3 = 0;
  double p1 = 0;
  double p2 = 0;

  /// With no distortion and the principal point in the middle.
  static Lens ideal(int width, int height, double focal_px);

  /// Where the ray (x, y, 1) lands.
  Vec2 pixelFromRay(const Vec2& ray) const;
  /// The x and y of the ray (x, y, 1) through a pixel.
  Vec2 rayFromPixel(const Vec2& pixel) const;
  /// The same lens for the photo scaled to a new size.
  Lens resized(int new_width, int new_height) const;
  /// Where a pixel goes when the photo is turned a quarter clockwise.
  Vec2 turned(const Vec2& pixel) const { return {height - pixel.y(), pixel.x()}; }
  Lens turned() const {
    return {height, width, focal_px, turned(principal_px), k1, k2, k3, p2, -p1};
  }
};

struct Pose {
  Mat3 camera_from_world = Mat3::Identity();
  Vec3 centre = Vec3::Zero();

  /// Level, at `eye`.
  static Pose lookingAt(const Vec3& eye, const Vec3& target);

  Vec3 toCamera(const Vec3& point_in_world) const {
    return camera_from_world * (point_in_world - centre);
  }
};

struct Camera {
  Lens lens;
  Pose pose;

  /// The pixel, which may lie outside the photo. Nothing for a point behind the camera, or so
  /// far aside that the distortion would fold it back in.
  std::optional<Vec2> project(const Vec3& point_in_world) const;
  /// The unit direction in the world of the ray through a pixel.
  Vec3 rayThrough(const Vec2& pixel) const;
  /// For the photo turned a quarter clockwise.
  Camera turned() const;
};

}  // namespace mullion::inline core
