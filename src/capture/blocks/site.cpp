#include "capture/blocks/site.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "capture/sfm/local_planes.h"
#include "capture/sfm/mapper.h"
#include "core/base/statistics.h"

namespace mullion::blocks {
namespace {

using sfm::Reconstruction;

constexpr float unknown = std::numeric_limits<float>::infinity();
constexpr double most_flat_roughness = 0.35;
/// Of a model from elsewhere, which may have millions.
constexpr std::size_t most_points = 60'000;

/// Two photos alone may have matched one window with the next.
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
               Vec2(lens.width, lens.height))) == Surroundings::Kind::plant;
  });
  return 2 * green > std::ssize(track.seen);
}

/// The direction near `start` that is square to most of `normals`.
Vec3 squareTo(const std::vector<Vec3>& normals, Vec3 start, double first_reach, double last_reach) {
  for (double reach = first_reach; reach >= last_reach; reach *= 0.8) {
    // A little pull to where it is settles what the normals leave open.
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

std::vector<Spot> spotsIn(const Reconstruction& scene, double cube) {
  std::vector<Spot> spots;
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
    spots.push_back({track->point, Vec3::Zero(), towards.normalized()});
    points.push_back(track->point);
  }
  const std::vector<sfm::LocalPlane> planes = sfm::localPlanes(points, 20);
  for (std::size_t i = 0; i < spots.size(); ++i) {
    spots[i].normal =
        planes[i].normal * (planes[i].normal.dot(spots[i].towards_cameras) < 0 ? -1 : 1);
    spots[i].is_flat = planes[i].roughness < most_flat_roughness && planes[i].radius < 14 * cube;
  }
  return spots;
}

}  // namespace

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
  Mat3 turn;
  turn << up.unitOrthogonal(), up.cross(up.unitOrthogonal()), up;
  sfm::transform(scene, 1, turn.transpose(), Vec3::Zero());
  std::vector<double> distances;
  for (const sfm::Track* track : sureTracks(scene)) {
    distances.push_back((track->point - scene.views[track->seen[0].view].pose->centre).norm());
  }
  if (distances.empty()) {
    return;
  }
  std::array<std::vector<double>, 3> places;
  for (const Spot& spot : spotsIn(scene, medianOf(distances) / 120)) {
    for (int axis = 0; axis < 3 && spot.is_flat && std::abs(spot.normal.z()) < 0.3; ++axis) {
      places[axis].push_back(spot.at[axis]);
    }
  }
  Vec3 middle;
  Vec3 size;
  for (int axis = 0; axis < 3; ++axis) {
    middle[axis] = medianOf(places[axis]);
    size[axis] = quantile(places[axis], 0.97) - quantile(places[axis], 0.03);
  }
  // A tower's details go by its width, not its height.
  const double measure = std::min(size.z(), 0.8 * size.head<2>().norm());
  const double scale = usual_height / (measure > 0 ? measure : medianOf(distances) / 2);
  sfm::transform(scene, scale, Mat3::Identity(), -scale * middle);
}

std::vector<Spot> spotsOf(const Reconstruction& scene) {
  return spotsIn(scene, 0.3);
}

Clearance::Clearance(const Reconstruction& scene, const Box2& area, double floor)
    : box_(Vec3(area.min().x(), area.min().y(), floor), Vec3(area.max().x(), area.max().y(), 1e4)),
      width_(static_cast<int>(area.sizes().x() / step) + 1),
      lowest_(static_cast<std::size_t>(width_) * (static_cast<int>(area.sizes().y() / step) + 1),
              {unknown, unknown, unknown}) {
  // Windows lie behind the wall's face.
  constexpr double short_by = 1;
  constexpr std::size_t most_rays = 4;
  for (const sfm::Track* track : sureTracks(scene)) {
    const std::size_t stride = track->seen.size() / most_rays + 1;
    for (std::size_t i = 0; i < track->seen.size(); i += stride) {
      const Vec3& eye = scene.views[track->seen[i].view].pose->centre;
      addRay(eye, track->point + short_by * (eye - track->point).normalized());
    }
  }
  for (const std::size_t view : someViews(scene, 40)) {
    addSky(scene, view);
  }
}

double Clearance::at(const Vec2& place) const {
  if (!box_.contains(Vec3(place.x(), place.y(), box_.min().z()))) {
    return unknown;
  }
  const Eigen::Vector2i cell = ((place - box_.min().head<2>()) / step).cast<int>();
  return lowest_[static_cast<std::size_t>(cell.y()) * width_ + cell.x()].back();
}

void Clearance::addRay(const Vec3& from, const Vec3& to) {
  const Eigen::Array3d along = (to - from).array() + 1e-12;
  const Eigen::Array3d low = (box_.min() - from).array() / along;
  const Eigen::Array3d high = (box_.max() - from).array() / along;
  const double stride = step / along.matrix().head<2>().norm();
  const double end = std::min(1.0, low.max(high).minCoeff());
  for (double t = std::max(0.0, low.min(high).maxCoeff()) + stride / 2; t < end; t += stride) {
    const Vec3 point = from + t * along.matrix();
    const Eigen::Vector2i cell = ((point - box_.min()).head<2>() / step).cast<int>();
    auto height = static_cast<float>(point.z());
    for (float& kept : lowest_[static_cast<std::size_t>(cell.y()) * width_ + cell.x()]) {
      if (height < kept) {
        std::swap(height, kept);
      }
    }
  }
}

void Clearance::addSky(const Reconstruction& scene, std::size_t view) {
  const Surroundings& surroundings = scene.views[view].surroundings;
  const Camera camera = scene.cameraOf(view);
  const Vec2 size(camera.lens.width, camera.lens.height);
  // A pale wall passes for sky too, but has points on it or above it.
  std::vector<double> highest_point(surroundings.width, 1);
  for (const sfm::Track& track : scene.tracks) {
    const auto seen = std::ranges::find(track.seen, view, &sfm::Observation::view);
    if (seen != track.seen.end() && track.seen.size() > 2 && !isLeaf(scene, track)) {
      const Vec2 place = seen->pixel.cwiseQuotient(size);
      const int column = static_cast<int>(place.x() * surroundings.width);
      for (int x = std::max(0, column - 2); x < std::min(surroundings.width, column + 3); ++x) {
        highest_point[x] = std::min(highest_point[x], place.y());
      }
    }
  }
  for (int x = 0; x < surroundings.width; ++x) {
    int y =
        std::min(surroundings.height - 1, static_cast<int>(highest_point[x] * surroundings.height));
    while (y > 0 && surroundings.kinds[y * surroundings.width + x] != Surroundings::Kind::sky) {
      --y;
    }
    const Vec2 place((x + 0.5) / surroundings.width, (y + 0.5) / surroundings.height);
    if (y > 0) {
      addRay(camera.pose.centre,
             camera.pose.centre + 1e4 * camera.rayThrough(place.cwiseProduct(size)));
    }
  }
}

}  // namespace mullion::blocks
