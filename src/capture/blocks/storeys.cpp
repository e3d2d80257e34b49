#include "capture/blocks/storeys.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/statistics.h"

namespace mullion::blocks {
namespace {

constexpr double storey_m = 3.2;

constexpr int height_bins = 200;
constexpr double profile_column_width = 1;

/// A wall's level edges, by height and place. They are signed by polarity, so that a window's head
/// is not mistaken for a repeat of its sill.
Eigen::ArrayXXd levelEdgesOf(const sfm::Reconstruction& scene, const Wall& wall, double ground,
                             double top) {
  const auto columns = static_cast<Eigen::Index>(wall.length() / profile_column_width) + 1;
  Eigen::ArrayXXd edges = Eigen::ArrayXXd::Zero(height_bins, columns);
  for (const std::size_t view : someViews(scene, 200)) {
    const Camera camera = scene.cameraOf(view);
    const double distance = wall.outward().dot(camera.pose.centre) - wall.offset;
    const auto on_wall = [&](const Vec2& pixel) {
      const Vec3 ray = camera.rayThrough(pixel);
      const Vec3 point =
          camera.pose.centre + ray * distance / std::max(1e-9, -ray.dot(wall.outward()));
      return Vec2(wall.along().dot(point.head<2>()) - wall.from, point.z() - ground);
    };
    for (std::size_t i = 0; distance > 1 && i < scene.views[view].segments.size(); ++i) {
      const Vec2 from = on_wall(scene.views[view].segments[i].from);
      const Vec2 to = on_wall(scene.views[view].segments[i].to);
      const Vec2 middle = (from + to) / 2;
      const double bin = middle.y() / (top - ground) * height_bins;
      if (std::abs(to.y() - from.y()) < 0.08 * std::abs(to.x() - from.x()) && bin > 3 &&
          bin < height_bins - 3 && middle.x() > 0 && middle.x() < wall.length()) {
        edges.col(static_cast<Eigen::Index>(middle.x() / profile_column_width))
            .segment<5>(static_cast<Eigen::Index>(bin) - 2) +=
            std::clamp(to.x() - from.x(), -1.5, 1.5) * Eigen::Array<double, 5, 1>(1, 2, 3, 2, 1);
      }
    }
  }
  return edges;
}

}  // namespace

ScaleEstimate estimateScale(const sfm::Reconstruction& scene, const std::vector<Wall>& walls,
                            double ground, double top) {
  constexpr double least_likeness = 0.04;
  Eigen::ArrayXd likeness = Eigen::ArrayXd::Zero(height_bins * 6 / 10);
  for (const Wall& wall : walls) {
    const Eigen::ArrayXXd edges = levelEdgesOf(scene, wall, ground, top);
    for (Eigen::Index shift = 0; shift < likeness.size(); ++shift) {
      likeness[shift] +=
          (edges.topRows(height_bins - shift) * edges.bottomRows(height_bins - shift)).sum();
    }
  }
  std::vector<double> eyes;
  for (const std::size_t view : someViews(scene, 200)) {
    eyes.push_back(scene.views[view].pose->centre.z() - ground);
  }
  const double eye = medianOf(eyes);
  const double bin = (top - ground) / height_bins;
  // If all cameras are low, someone standing held them. That bounds the period, and rules out
  // courses and panes.
  const bool is_from_street =
      eye > 0.02 * (top - ground) && quantile(eyes, 0.8) < 0.45 * (top - ground);
  const double least = std::max(8 * bin, is_from_street ? 1.3 * eye : 0.09 * usual_height);
  const double most = is_from_street ? 3.2 * eye : top - ground;
  double best = least_likeness * likeness[0];
  std::optional<double> storey;
  for (Eigen::Index shift = 1; shift + 1 < likeness.size(); ++shift) {
    const double height = bin * static_cast<double>(shift);
    const double oddness =
        is_from_street ? std::log(height / eye * eye_height_m / storey_m) / 0.4 : 0;
    const double score = likeness[shift] * std::exp(-oddness * oddness / 2);
    // Twice the period correlates as well as the period, so a longer repeat must be clearly better.
    if (height > least && height < most && score > best &&
        likeness[shift] >= std::max(likeness[shift - 1], likeness[shift + 1])) {
      best = 1.15 * score;
      storey = height;
    }
  }
  if (storey) {
    return {storey_m / *storey, fmt::format("a storey height of {} m", storey_m)};
  }
  if (is_from_street) {
    return {eye_height_m / eye, fmt::format("an eye height of {} m", eye_height_m)};
  }
  return {usual_height / (top - ground), fmt::format("walls {} m high", usual_height)};
}

}  // namespace mullion::blocks
