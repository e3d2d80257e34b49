#include "capture/aerial/ground.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/aerial/view_cues.h"
#include "capture/facade/mat_view.h"
#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/geometry/segments.h"
#include "document/tower.h"

namespace mullion::aerial {
namespace {

constexpr int patch_side = 9;
using GroundPatch = Eigen::Matrix<float, patch_side * patch_side, 1>;

struct Grey {
  Camera camera;
  Eigen::ArrayXXf values;
};

Grey greyOf(const SourcePhoto& photo) {
  constexpr double long_side = 1200;
  const Image picture = photo.load();
  const double zoom = std::min(1.0, long_side / std::max(picture.width, picture.height));
  cv::Mat grey;
  cv::cvtColor(facade::matOf(picture), grey, cv::COLOR_RGB2GRAY);
  cv::resize(grey, grey, {}, zoom, zoom, cv::INTER_AREA);
  Grey result{{photo.camera.lens.resized(grey.cols, grey.rows), photo.camera.pose},
              Eigen::ArrayXXf(grey.cols, grey.rows)};
  const cv::Mat values(grey.size(), CV_32F, result.values.data());
  grey.convertTo(values, CV_32F);
  cv::GaussianBlur(values, values, {}, 1.2);
  return result;
}

/// A zero-mean, unit-norm patch, for normalised cross-correlation; 0 if it leaves the picture.
/// `ways` are rays from `eye` that fall by 1.
GroundPatch patchIn(const Grey& grey, const Vec3& eye, const std::array<Vec3, 3>& ways,
                    double drop) {
  constexpr float grain = 9;
  const Box2 frame(Vec2(12, 12), Vec2(grey.values.rows() - 12, grey.values.cols() - 12));
  std::array<Vec2, 3> at;
  for (std::size_t i = 0; i < at.size(); ++i) {
    at[i] = grey.camera.project(eye + drop * ways[i]).value_or(Vec2::Zero());
    if (!frame.contains(at[i])) {
      return GroundPatch::Zero();
    }
  }
  GroundPatch patch;
  for (int i = 0; i < patch.size(); ++i) {
    const int across = i % patch_side - patch_side / 2;
    const int down = i / patch_side - patch_side / 2;
    patch[i] = interpolated(grey.values, at[0] + across * (at[1] - at[0]) + down * (at[2] - at[0]));
  }
  patch.array() -= patch.mean();
  return patch / (patch.norm() + grain);
}

/// Places in front of the outline, which the building cannot hide, for a camera 1 above the ground.
std::vector<Vec2> placesBefore(const Ring& outline, const Vec2& eye) {
  const double winding = signedArea(outline) > 0 ? 1 : -1;
  const double span = boundsOf({outline}).diagonal().norm();
  std::vector<Vec2> places;
  for (const Segment2& side : sidesOf({outline})) {
    const Vec2 way = side.to - side.from;
    const Vec2 outward = winding * Vec2(way.y(), -way.x()).normalized();
    for (int i = 0; i < 28 && outward.dot(eye - side.from) > 0; ++i) {
      const int row = i / 7;
      places.emplace_back(side.from + (i % 7 - 1) / 4.0 * way + 0.07 * (row + 1) * span * outward);
    }
  }
  return places;
}

}  // namespace

Ring outlineOnGround(const Ring& outline_px, const Camera& camera, double ground_m) {
  Ring outline;
  for (const Vec2& pixel : outline_px) {
    const Vec3 way = camera.rayThrough(pixel);
    const double distance = (ground_m - camera.pose.centre.z()) / way.z();
    if (!(distance > 0 && way.z() < -1e-3)) {
      fail("a corner of the footprint is not on the ground in this photo");
    }
    outline.emplace_back((camera.pose.centre + distance * way).head<2>());
  }
  return outline;
}

std::optional<double> groundRound(const Ring& outline_px, std::size_t photo,
                                  const std::vector<SourcePhoto>& photos) {
  constexpr std::size_t most_others = 4;
  constexpr double least_drop_m = 10;
  constexpr double step = 1.0008;
  constexpr std::size_t steps = 7000;
  constexpr std::ptrdiff_t own_steps = 25;
  constexpr float by_chance = 0.6F;
  const Vec3 eye = photos[photo].camera.pose.centre;
  const Ring outline = outlineOnGround(outline_px, photos[photo].camera, eye.z() - 1);
  std::vector<SourcePhoto> nearest = photos;
  std::erase_if(nearest, [&](const SourcePhoto& other) {
    return (other.camera.pose.centre - eye).norm() < 2;
  });
  std::ranges::stable_sort(nearest, {}, [&](const SourcePhoto& other) {
    return (other.camera.pose.centre - eye).norm();
  });
  std::vector<Grey> others(std::min(nearest.size(), most_others));
  parallelFor(others.size(), [&](std::size_t i) { others[i] = greyOf(nearest[i]); });
  const Grey own = greyOf(photos[photo]);
  std::vector<std::pair<std::array<Vec3, 3>, GroundPatch>> patches;
  for (const Vec2& place : placesBefore(outline, eye.head<2>())) {
    const Vec3 way(place.x() - eye.x(), place.y() - eye.y(), -1);
    const double apart = 2.5 * way.norm() / own.camera.lens.focal_px;
    const std::array<Vec3, 3> ways{way, way + apart * Vec3::UnitX(), way + apart * Vec3::UnitY()};
    patches.emplace_back(ways, patchIn(own, eye, ways, 1));
  }
  const auto drop_of = [&](std::size_t i) { return least_drop_m * std::pow(step, i); };
  std::vector<float> scores(steps);
  parallelFor(steps, [&](std::size_t i) {
    for (const auto& [ways, patch] : patches) {
      // By chance, a patch agrees with one view; on the ground, with all that show it.
      float sum = 0;
      for (const Grey& other : others) {
        sum += std::max(patch.dot(patchIn(other, eye, ways, drop_of(i))) - by_chance, 0.0F);
      }
      scores[i] += sum * sum;
    }
  });
  // The neighbours' roofs agree too, and may fill more of the view, but the ground is lowest.
  const float most = std::ranges::max(scores);
  const auto lowest = std::ranges::find_if(scores.rbegin(), scores.rend(), [&](float score) {
                        return score >= 0.35F * most;
                      }).base();
  const auto best = std::max_element(lowest - std::min(own_steps, lowest - scores.begin()), lowest);
  return most > 0.15F ? std::optional(eye.z() - drop_of(best - scores.begin())) : std::nullopt;
}

}  // namespace mullion::aerial
