#include "capture/blocks/clearance.h"

#include <algorithm>
#include <limits>

#include "capture/blocks/site.h"

namespace mullion::blocks {
namespace {

using sfm::Reconstruction;

constexpr float unknown = std::numeric_limits<float>::infinity();

}  // namespace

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
  const calibrate::Surroundings& surroundings = scene.views[view].surroundings;
  const Camera camera = scene.cameraOf(view);
  const Vec2 size(camera.lens.width, camera.lens.height);
  // A pale wall can be mistaken for sky, but has points on it or above it.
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
    while (y > 0 &&
           surroundings.kinds[y * surroundings.width + x] != calibrate::Surroundings::Kind::sky) {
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
