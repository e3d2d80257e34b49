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
  /// It was solved before, and stays as it is.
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
  /// Where its vertical edges meet, in homogeneous pixels, if it has enough of them.
  std::optional<Vec3> zenith;
};

struct Observation {
  std::uint32_t view = 0;
  /// Among the view's features, while they are kept.
  std::uint32_t feature = 0;
  Vec2 pixel = Vec2::Zero();
  /// Takes an error in pixels to one in deviations.
  Eigen::Matrix2f weight = Eigen::Matrix2f::Identity();
};

/// A point of the scene, and where photos show it.
struct Track {
  Vec3 point = Vec3::Zero();
  std::vector<Observation> seen;
  /// Of its feature, in the world.
  double size = 0;
};

/// Cameras and points, in a frame and at a scale that mean nothing until they are set.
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
/// A pixel at that size, in the photo's own. Thresholds are multiples of it.
double pixelSigmaOf(const Lens& lens);

/// From where the point is seen to where it is projected; huge if it is behind the camera.
Vec2 errorOf(const Reconstruction& scene, const Vec3& point, const Observation& observation);

/// The widest angle between the first of a track's rays and another.
double parallaxOf(const Reconstruction& scene, const Track& track);

/// About `per_view` tracks for each view, the longest of each part of its picture. With `views`,
/// only those for which it is true have a share.
std::vector<std::size_t> spreadTracks(const Reconstruction& scene, int per_view,
                                      const std::vector<bool>& views = {});

/// Drops the observations that are off by more than this many deviations, and tracks left with one.
void dropOutliers(Reconstruction& scene, double most_deviations);

/// Takes every point `p` to `scale * turn * p + shift`, and the cameras with them.
void transform(Reconstruction& scene, double scale, const Mat3& rotation, const Vec3& shift);

}  // namespace mullion::sfm
