#include "capture/blocks/site.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "capture/sfm/local_planes.h"
#include "capture/sfm/mapper.h"
#include "core/base/statistics.h"

namespace mullion::blocks {
namespace {

using sfm::Reconstruction;

constexpr double most_flat_roughness = 0.35;
/// A limit for an imported model, which may have millions of points.
constexpr std::size_t most_points = 60'000;

/// The direction near `start` that is perpendicular to most of `normals`.
Vec3 squareTo(const std::vector<Vec3>& normals, Vec3 start, double first_reach, double last_reach) {
  for (double reach = first_reach; reach >= last_reach; reach *= 0.8) {
    // A weak prior towards `start` decides what the normals leave undetermined.
    Mat3 moments = Mat3::Identity() * (1 + 1e-3) - start * start.transpose();
    for (const Vec3& normal : normals) {
      moments += std::pow(std::max(0.0, 1 - std::pow(normal.dot(start) / reach, 2)), 2) * normal *
                 normal.transpose();
    }
    for (int i = 0; i < 4; ++i) {
      start = (moments.inverse() * start).normalized();
    }
  }
  return start;
}

Vec3 upOf(const Reconstruction& scene) {
  constexpr std::size_t longest = 600;
  std::vector<Vec3> ups;
  std::vector<Vec3> level;
  std::vector<Vec3> planes;
  Vec3 held = Vec3::Zero();
  for (const std::size_t view : someViews(scene, 200)) {
    const Camera camera = scene.cameraOf(view);
    held -= camera.pose.camera_from_world.row(1);
    level.emplace_back(camera.pose.camera_from_world.row(0));
    if (const std::optional<Vec3> up = sfm::upOf(scene, view)) {
      ups.push_back(*up);
    }
    const std::vector<Segment2>& segments = scene.views[view].segments;
    for (std::size_t i = 0; i < std::min(longest, segments.size()); ++i) {
      planes.push_back(camera.rayThrough(segments[i].from)
                           .cross(camera.rayThrough(segments[i].to))
                           .normalized());
    }
  }
  if (!ups.empty()) {
    const Vec3 commonest = std::ranges::max(ups, {}, [&](const Vec3& up) {
      return std::ranges::count_if(ups, [&](const Vec3& other) { return up.dot(other) > 0.999; });
    });
    return squareTo(planes, commonest, 0.05, 0.008);
  }
  std::vector<Vec3> points;
  for (const sfm::Track* track : sureTracks(scene)) {
    points.push_back(track->point);
  }
  const Vec3 rough = squareTo(level, held.normalized(), 0.5, 0.2);
  for (const sfm::LocalPlane& plane : sfm::localPlanes(points, 24)) {
    if (plane.roughness < most_flat_roughness) {
      level.push_back(plane.normal);
    }
  }
  return squareTo(level, rough, 0.4, 0.08);
}

std::vector<Surfel> surfelsIn(const Reconstruction& scene, double cube) {
  std::vector<Surfel> surfels;
  std::vector<Vec3> points;
  std::set<std::array<double, 3>> taken;
  for (const sfm::Track* track : sureTracks(scene)) {
    const Vec3 place = (track->point / cube).array().floor();
    if (isLeaf(scene, *track) || !taken.insert({place.x(), place.y(), place.z()}).second) {
      continue;
    }
    Vec3 towards = Vec3::Zero();
    for (const sfm::Observation& observation : track->seen) {
      towards += (scene.views[observation.view].pose->centre - track->point).normalized();
    }
    surfels.push_back({track->point, Vec3::Zero(), towards.normalized()});
    points.push_back(track->point);
  }
  const std::vector<sfm::LocalPlane> planes = sfm::localPlanes(points, 20);
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    surfels[i].normal =
        planes[i].normal * (planes[i].normal.dot(surfels[i].towards_cameras) < 0 ? -1 : 1);
    surfels[i].is_flat = planes[i].roughness < most_flat_roughness && planes[i].radius < 14 * cube;
  }
  return surfels;
}

}  // namespace

std::vector<const sfm::Track*> sureTracks(const Reconstruction& scene) {
  const std::size_t least = scene.solvedCount() > 3 ? 3 : 2;
  const std::size_t stride = scene.tracks.size() / most_points + 1;
  std::vector<const sfm::Track*> tracks;
  for (std::size_t i = 0; i < scene.tracks.size(); i += stride) {
    if (scene.tracks[i].seen.size() >= least) {
      tracks.push_back(&scene.tracks[i]);
    }
  }
  return tracks;
}

bool isLeaf(const Reconstruction& scene, const sfm::Track& track) {
  const auto green = std::ranges::count_if(track.seen, [&](const sfm::Observation& observation) {
    const Lens& lens = scene.lensOf(observation.view);
    return scene.views[observation.view].surroundings.at(observation.pixel.cwiseQuotient(
               Vec2(lens.width, lens.height))) == calibrate::Surroundings::Kind::plant;
  });
  return 2 * green > std::ssize(track.seen);
}

std::vector<std::size_t> someViews(const Reconstruction& scene, std::size_t most) {
  const std::size_t count = scene.solvedCount();
  std::vector<std::size_t> views;
  for (std::size_t view = 0, rank = 0; view < scene.views.size(); ++view) {
    if (scene.views[view].pose && rank++ * most % count < most) {
      views.push_back(view);
    }
  }
  return views;
}

void standUpright(Reconstruction& scene) {
  const Vec3 up = upOf(scene);
  Mat3 rotation;
  rotation << up.unitOrthogonal(), up.cross(up.unitOrthogonal()), up;
  sfm::transform(scene, 1, rotation.transpose(), Vec3::Zero());
  std::vector<double> distances;
  for (const sfm::Track* track : sureTracks(scene)) {
    distances.push_back((track->point - scene.views[track->seen[0].view].pose->centre).norm());
  }
  if (distances.empty()) {
    return;
  }
  std::array<std::vector<double>, 3> places;
  for (const Surfel& surfel : surfelsIn(scene, medianOf(distances) / 120)) {
    for (int axis = 0; axis < 3 && surfel.is_flat && std::abs(surfel.normal.z()) < 0.3; ++axis) {
      places[axis].push_back(surfel.at[axis]);
    }
  }
  Vec3 middle;
  Vec3 size;
  for (int axis = 0; axis < 3; ++axis) {
    middle[axis] = medianOf(places[axis]);
    size[axis] = quantile(places[axis], 0.97) - quantile(places[axis], 0.03);
  }
  // A tower's details scale with its width, not its height.
  const double measure = std::min(size.z(), 0.8 * size.head<2>().norm());
  const double scale = usual_height / (measure > 0 ? measure : medianOf(distances) / 2);
  sfm::transform(scene, scale, Mat3::Identity(), -scale * middle);
}

std::vector<Surfel> surfelsOf(const Reconstruction& scene) {
  return surfelsIn(scene, 0.3);
}

}  // namespace mullion::blocks
