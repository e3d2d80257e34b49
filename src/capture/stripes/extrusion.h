#pragma once

#include "capture/stripes/stripes.h"
#include "core/geometry/camera.h"

namespace mullion::stripes {

/// The prior on the focal length: its usual value in long sides of the photo, and the deviation of
/// its logarithm.
constexpr double usual_focal = 1.0;
constexpr double usual_focal_spread = 0.6;

/// What else is known of a surface whose stripes are copies of one curve, at even steps along z.
struct ExtrusionClues {
  double likelyFocalPx() const { return focal_px.value_or(usual_focal * photo_size.maxCoeff()); }

  Vec2 photo_size = Vec2::Ones();
  /// Straight edges in pixels, of which most that cross the stripes run along z.
  std::vector<Segment2> edges;
  /// From EXIF.
  std::optional<double> focal_px;
  /// Pixels at even steps along the curve.
  Polyline bay_marks;
  bool is_symmetric = false;
};

/// A curve swept along z, and its camera, which is at the origin. The unit of length is one stripe.
struct Extrusion {
  Camera camera;
  /// The standard deviation of the focal length, relative to its value.
  double focal_deviation = 0;
  /// The curve, from left to right when z is up.
  Polyline section;
  /// The z of each border, rising.
  std::vector<double> levels;
  std::vector<bool> is_odd;
  double rms_px = 0;

  /// The stripes' planes meet in the line a x + b y + c = 0.
  Vec3 vanishingLine() const;
};

/// The outline's sides, and the straight edges inside it.
std::vector<Segment2> edgesIn(const Image& photo, const Ring& outline);

/// Candidates for the z axis, in the frame of a camera of the likely focal length, from the edges
/// alone.
std::vector<Vec3> sweepDirections(const ExtrusionClues& clues);

/// Throws Error if the borders cannot be those of such a surface.
Extrusion fitExtrusion(const Stripes& stripes, const ExtrusionClues& clues);

/// How far a curve is from its own mirror image, as a part of its chord.
double asymmetryOf(const Polyline& curve);

}  // namespace mullion::stripes
