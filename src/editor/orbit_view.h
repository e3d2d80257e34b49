#pragma once

#include <optional>

#include "core/geometry/camera.h"

namespace mullion::editor {

/// The 3D view's camera, in the pane's logical pixels. It stays level.
class OrbitView {
 public:
  OrbitView();

  void setPaneSize(const Vec2& size);
  const Camera& camera() const { return camera_; }

  /// Shows all of `bounds` from the present direction.
  void frame(const Box3& bounds);
  /// An azimuth of 0 looks at the front.
  void lookFrom(double azimuth_degrees, double elevation_degrees, const Box3& bounds);
  /// Takes a photo's place and angle of view, until the view is next moved.
  void lookThrough(const Camera& photo);

  // Each keeps `pivot`, the point under the pointer, where the pointer is.
  void orbit(const Vec3& pivot, const Vec2& by);
  void pan(const Vec3& pivot, const Vec2& by);
  void zoom(const Vec3& pivot, double factor);

 private:
  void fitLens();

  Camera camera_;
  std::optional<Lens> photo_lens_;
  /// What was last framed, if the view has not been moved since. It is framed again on resizing.
  std::optional<Box3> framed_;
};

}  // namespace mullion::editor
