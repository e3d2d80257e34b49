#include "capture/blocks/edge_maps.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "capture/blocks/site.h"

namespace mullion::blocks {
namespace {

constexpr int map_side = 800;
constexpr int slant_count = 32;

/// The orientation bin of a direction.
int slantOf(const Vec2& along) {
  const double turns = std::atan2(along.y(), along.x()) / std::numbers::pi + 2;
  return static_cast<int>(turns * slant_count) % slant_count;
}

std::uint16_t bitAt(int half_slant) {
  return std::rotl(std::uint16_t{1}, half_slant / 2);
}

}  // namespace

EdgeMaps::EdgeMaps(const sfm::Reconstruction& scene) {
  constexpr std::size_t most_views = 20;
  constexpr double least_length_px = 9;
  std::vector<std::size_t> views = someViews(scene, scene.views.size());
  std::erase_if(views, [&](std::size_t view) { return scene.views[view].segments.empty(); });
  for (std::size_t i = 0; i < views.size(); ++i) {
    if (i * most_views % views.size() >= most_views) {
      continue;
    }
    Camera camera = scene.cameraOf(views[i]);
    const double scale =
        static_cast<double>(map_side) / std::max(camera.lens.width, camera.lens.height);
    camera.lens = camera.lens.resized(std::max(1, static_cast<int>(scale * camera.lens.width)),
                                      std::max(1, static_cast<int>(scale * camera.lens.height)));
    Map map{camera, &scene.views[views[i]].surroundings,
            std::vector<std::uint16_t>(static_cast<std::size_t>(camera.lens.width) *
                                       camera.lens.height)};
    for (const Segment2& segment : scene.views[views[i]].segments) {
      const Vec2 along = scale * (segment.to - segment.from);
      const Vec2 aside = Vec2(-along.y(), along.x()).normalized();
      const int slant = slantOf(along) + slant_count;
      const int steps = along.norm() < least_length_px ? 0 : static_cast<int>(2 * along.norm());
      for (int step = 0; step < 3 * steps; ++step) {
        const int place = step / 3;
        const Vec2 at = scale * segment.from + along * place / steps + 0.7 * (step % 3 - 1) * aside;
        if (at.minCoeff() >= 0 && at.x() < camera.lens.width && at.y() < camera.lens.height) {
          map.slants[static_cast<int>(at.y()) * camera.lens.width + static_cast<int>(at.x())] |=
              bitAt(slant - 1) | bitAt(slant + 1);
        }
      }
    }
    maps_.push_back(std::move(map));
  }
}

EdgeMaps::Support EdgeMaps::supportOf(const Segment3& line, const Vec3& normal,
                                      const Vec3& other_normal,
                                      const std::vector<Volume>& obstacles) const {
  const Vec3 along = line.to - line.from;
  const int samples = std::clamp(static_cast<int>(along.norm()), 5, 14);
  const double each =
      along.norm() / samples / static_cast<double>(std::max<std::size_t>(maps_.size(), 1));
  Support support;
  for (const auto& [camera, surroundings, slants] : maps_) {
    const Vec3 to_eye = (camera.pose.centre - line.from - along / 2).normalized();
    if (std::max(to_eye.dot(normal), to_eye.dot(other_normal)) < 0.03) {
      continue;
    }
    const Vec2 size(camera.lens.width, camera.lens.height);
    std::uint16_t bit = 0;
    for (int i = 0; i < samples; ++i) {
      const Vec3 point = line.from + along * (i + 0.5) / samples;
      const std::optional<Vec2> at = camera.project(point);
      if (!at || at->minCoeff() < 0 || (size - *at).minCoeff() <= 0 ||
          isHidden(point, camera.pose.centre, obstacles)) {
        continue;
      }
      bit =
          bit != 0 ? bit : bitAt(slantOf(camera.project(point + along / 100).value_or(*at) - *at));
      const bool is_matched =
          (slants[static_cast<int>(at->y()) * camera.lens.width + static_cast<int>(at->x())] &
           bit) != 0;
      support.matched += is_matched ? each : 0;
      support.shown += is_matched || surroundings->at(at->cwiseQuotient(size)) !=
                                         calibrate::Surroundings::Kind::plant
                           ? each
                           : 0;
    }
  }
  return support;
}

bool isHidden(const Vec3& point, const Vec3& eye, const std::vector<Volume>& obstacles) {
  const double distance = (point - eye).norm();
  return std::ranges::any_of(obstacles, [&](const Volume& obstacle) {
    return obstacle.hit(eye, (point - eye) / distance) < 0.98 * distance;
  });
}

}  // namespace mullion::blocks
