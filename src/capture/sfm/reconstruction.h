#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "capture/calibrate/surroundings.h"
#include "core/geometry/camera.h"

namespace mullion::sfm {

struct SharedLens {
  Lens lens;
  /// From EXIF.
  std::optional<double> focal_hint_px;
  /// The lens was solved before, and is not changed.
  bool is_held = false;
};

/// A photo, its camera, and what is kept of its picture.
struct View {
  std::string name;
  std::size_t lens = 0;
  std::optional<Pose> pose;
  bool is_held = false;
  /// Its straight edges, in pixels, longest first.
  std::vector<Segment2> segments;
  calibrate::Surroundings surroundings;
  /// The vertical vanishing point, in homogeneous pixels, if the photo has enough vertical edges.
  std::optional<Vec3> zenith;
};

struct Observation {
  std::uint32_t view = 0;
  /// An index among the view's features, valid while they are kept.
  std::uint32_t feature = 0;
  Vec2 pixel = Vec2::Zero();
  /// The square root of the information matrix: it takes an error in pixels to one in deviations.
  Eigen::Matrix2f weight = Eigen::Matrix2f::Identity();
};

/// A point of the scene, and where photos show it.
struct Track {
  Vec3 point = Vec3::Zero();
  std::vector<Observation> seen;
  /// The size of the point's feature, in the scene's units.
  double size = 0;
};

/// Cameras and points. Their frame and scale are arbitrary until they are set.
struct Reconstruction {
  std::vector<SharedLens> lenses;
  std::vector<View> views;
  std::vector<Track> tracks;

  const Lens& lensOf(std::size_t view) const { return lenses[views[view].lens].lens; }
  /// The view must have a pose.
  Camera cameraOf(std::size_t view) const { return {lensOf(view), *views[view].pose}; }
  std::size_t solvedCount() const;
};

/// The long side at which a photo is searched for features.
int searchedSide(const Lens& lens);
/// The expected error of a feature, in the photo's own pixels: one pixel at the searched size.
/// Thresholds "in sigmas" are multiples of it.
double pixelSigmaOf(const Lens& lens);

/// The reprojection error, from the observed to the projected pixel; huge if the point is behind
/// the camera.
Vec2 errorOf(const Reconstruction& scene, const Vec3& point, const Observation& observation);

/// The triangulation angle: the widest between the first of a track's rays and another.
double parallaxOf(const Reconstruction& scene, const Track& track);

/// An even subsample of about `per_view` tracks for each view: the longest in each cell of a grid
/// over its picture. If `views` is given, only the views that are true in it have a share.
std::vector<std::size_t> spreadTracks(const Reconstruction& scene, int per_view,
                                      const std::vector<bool>& views = {});

/// Drops the observations that are off by more than this many deviations, and tracks left with one.
void dropOutliers(Reconstruction& scene, double most_deviations);

/// A similarity transform: takes every point `p` to `scale * rotation * p + shift`, and the cameras
/// with the points.
void transform(Reconstruction& scene, double scale, const Mat3& rotation, const Vec3& shift);

}  // namespace mullion::sfm
