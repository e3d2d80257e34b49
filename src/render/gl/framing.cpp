#include "render/gl/framing.h"

namespace mullion::gl {

Camera frame(const Box3& bounds, double azimuth_degrees, std::optional<double> elevation_degrees,
             int width, int height) {
  constexpr double distance_diagonals = 1.35;
  constexpr double greatest_level_degrees = 20;
  /// A little above the eye, to show some ground and roof.
  constexpr double street_height_part = 0.25;
  constexpr double filled_part = 0.9;
  const double azimuth = radians(azimuth_degrees);
  const double distance = distance_diagonals * bounds.diagonal().norm();
  const double street = std::asin((street_height_part - 0.5) * bounds.sizes().z() / distance);
  const double elevation = elevation_degrees ? radians(*elevation_degrees) : street;
  const Vec3 outward(std::sin(azimuth) * std::cos(elevation),
                     -std::cos(azimuth) * std::cos(elevation), std::sin(elevation));
  const Vec3 eye = bounds.center() + distance * outward;
  Vec3 target = bounds.center();
  if (std::abs(degrees(elevation)) <= greatest_level_degrees) {
    target.z() = eye.z();
  }
  const Pose pose = Pose::lookingAt(eye, target);
  Box2 seen;
  for (int corner = 0; corner < 8; ++corner) {
    seen.extend(pose.toCamera(bounds.corner(static_cast<Box3::CornerType>(corner))).hnormalized());
  }
  Lens lens = Lens::ideal(
      width, height,
      filled_part * Vec2(width, height).cwiseQuotient(seen.sizes().cwiseMax(1e-3)).minCoeff());
  lens.principal_px -= lens.focal_px * seen.center();
  return {lens, pose};
}

}  // namespace mullion::gl
