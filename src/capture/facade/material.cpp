#include "capture/facade/material.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/quilt.h"
#include "capture/facade/thumbnail.h"

namespace mullion {
namespace {

// A patch should hold several bricks, or several dentils of a band.
constexpr double wall_patch_m = 0.9;
constexpr double band_patch_m = 1.8;
constexpr int least_patch_px = 6;
/// The period, beyond which the eye no longer finds it.
constexpr double period_m = 6;
/// A cell's border holds slivers of its neighbours.
constexpr double border_m = 0.05;
/// Changes of colour wider than this are shading or stains, which would show the period.
constexpr double shading_m = 0.5;
/// Sources this much coarser than the best would show as blurred patches.
constexpr double least_merit_part = 0.65;
constexpr double least_patches = 5;
/// Sources for this many patches side by side give enough variety.
constexpr double enough_patches = 80;

double meritOf(const Sample& sample) {
  return sample.pixels_per_m * std::max(sample.direction.z(), 0.1);
}

/// Scales the colours so that their local mean along the varying axes is the same everywhere.
Image flattened(const Sample& sample, const GroupSamples& group, const Vec3& colour) {
  cv::Mat picture;
  cv::Mat weights;
  matOf(sample.picture.image).convertTo(picture, CV_32FC3);
  maskOf(sample.picture).convertTo(weights, CV_32F, 1.0 / 255);
  cv::cvtColor(weights + 1e-4, weights, cv::COLOR_GRAY2RGB);
  const auto coarse_size = [&](int axis, int pixels) {
    return variesAlong(group.group.sizing, axis)
               ? cvCeil(2 * pixels / (shading_m * group.pixels_per_m))
               : 1;
  };
  const auto local_sum = [&](const cv::Mat& values) {
    cv::Mat coarse;
    cv::resize(values, coarse, {coarse_size(0, picture.cols), coarse_size(1, picture.rows)}, 0, 0,
               cv::INTER_AREA);
    cv::GaussianBlur(coarse, coarse, {5, 5}, 1);
    return coarse;
  };
  cv::Mat gain = local_sum(weights) / (local_sum(picture.mul(weights)) + cv::Scalar::all(1e-4));
  cv::multiply(gain, cv::Scalar(colour[0], colour[1], colour[2]), gain);
  cv::resize(gain, gain, picture.size(), 0, 0, cv::INTER_LINEAR);
  return imageOf(picture.mul(gain));
}

Vec3 usualColourOf(const GroupSamples& group) {
  Vec3 sum = Vec3::Zero();
  double weight = 1e-9;
  for (const Sample& sample : group.samples) {
    const cv::Mat mask = maskOf(sample.picture);
    const cv::Scalar mean = cv::mean(matOf(sample.picture.image), mask);
    const double pixels = cv::countNonZero(mask);
    sum += pixels * Vec3(mean[0], mean[1], mean[2]);
    weight += pixels;
  }
  return sum / weight;
}

/// The top left corners of the patches that lie wholly in the trusted part of a sample.
std::vector<cv::Point> cornersIn(const Sample& sample, const cv::Size& patch,
                                 const cv::Size& border) {
  const cv::Size needed = patch + border * 2;
  const cv::Mat mask = maskOf(sample.picture);
  std::vector<cv::Point> corners;
  if (needed.width <= mask.cols && needed.height <= mask.rows) {
    cv::Mat fits;
    cv::erode(mask, fits, cv::Mat::ones(needed, CV_8U), {border.width, border.height}, 1,
              cv::BORDER_CONSTANT, 0);
    cv::findNonZero(fits, corners);
  }
  return corners;
}

struct Sources {
  std::vector<QuiltSource> pictures;
  const Sample* best = nullptr;
  /// About how many patches fit in them side by side.
  double patches = 0;
};

Sources gatherSources(const std::vector<const Sample*>& ranked, const GroupSamples& group,
                      const cv::Size& patch, const Vec3& colour) {
  const bool is_band = group.group.sizing != Sizing::variable;
  const int margin =
      std::min(cvRound(border_m * group.pixels_per_m), std::min(patch.width, patch.height) / 4);
  const cv::Size border(variesAlong(group.group.sizing, 0) ? margin : 0,
                        variesAlong(group.group.sizing, 1) ? margin : 0);
  Sources sources;
  for (const Sample* sample : ranked) {
    // A band's mouldings look different from each photo, so it takes one sample only.
    if (sources.best != nullptr && (is_band || sources.patches > enough_patches ||
                                    meritOf(*sample) < least_merit_part * meritOf(*sources.best))) {
      break;
    }
    const std::vector<cv::Point> corners = cornersIn(*sample, patch, border);
    const double patches =
        static_cast<double>(corners.size()) /
        ((border.width > 0 ? patch.width : 1) * (border.height > 0 ? patch.height : 1));
    // A band needs room to find where its ornament repeats.
    if (corners.empty() || (is_band && patches < 1)) {
      continue;
    }
    sources.best = sources.best == nullptr ? sample : sources.best;
    sources.patches += patches;
    QuiltSource& source = sources.pictures.emplace_back();
    source.image = flattened(*sample, group, colour);
    for (const cv::Point& corner : corners) {
      source.corners.push_back({corner.x, corner.y});
    }
  }
  return sources;
}

}  // namespace

std::optional<Material> quiltMaterial(const GroupSamples& group) {
  std::vector<const Sample*> ranked;
  ranked.reserve(group.samples.size());
  for (const Sample& sample : group.samples) {
    ranked.push_back(&sample);
  }
  if (ranked.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const Sample* s) { return meritOf(*s); });
  const Vec3 colour = usualColourOf(group);
  const std::array varies{variesAlong(group.group.sizing, 0), variesAlong(group.group.sizing, 1)};
  const Image& first = ranked.front()->picture.image;
  const double patch_m = varies[0] && varies[1] ? wall_patch_m : band_patch_m;
  for (int side = std::max(cvRound(patch_m * group.pixels_per_m), least_patch_px);
       side >= least_patch_px; side = side * 3 / 4) {
    const cv::Size patch(varies[0] ? side : first.width, varies[1] ? side : first.height);
    const Sources sources = gatherSources(ranked, group, patch, colour);
    // Smaller patches from more places beat a few large ones over and over.
    const double wanted = varies[0] && varies[1] ? least_patches : 1;
    if (sources.best == nullptr || (sources.patches < wanted && side * 3 / 4 >= least_patch_px)) {
      continue;
    }
    constexpr int most_patches = 12;
    const int count = std::clamp(cvRound(period_m * group.pixels_per_m / side), 2, most_patches);
    Material material{.image = quilt(sources.pictures, {patch.width, patch.height},
                                     {varies[0] ? count : 1, varies[1] ? count : 1}),
                      .direction = sources.best->direction};
    material.size_m = {varies[0] ? material.image.width / group.pixels_per_m : group.size_m.x(),
                       varies[1] ? material.image.height / group.pixels_per_m : group.size_m.y()};
    return material;
  }
  return std::nullopt;
}

}  // namespace mullion
