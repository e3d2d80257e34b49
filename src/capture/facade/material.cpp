#include "capture/facade/material.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/quilt.h"

namespace mullion::facade {
namespace {

// A patch should hold several bricks, or several dentils of a band.
constexpr double wall_patch_m = 1.1;
constexpr double band_patch_m = 1.8;
constexpr int least_patch_px = 6;
/// The texture's period, long enough that the eye does not find it.
constexpr double period_m = 14;
constexpr int stride_px = 3;
/// A cell's border holds slivers of its neighbours.
constexpr double border_m = 0.05;
/// Sources this much coarser than the best would show as blurred patches.
constexpr double least_swatch_merit_part = 0.65;
constexpr double least_source_patches = 8;
/// Sources for this many patches side by side give enough variety.
constexpr double enough_patches = 150;

/// The top left corners, a stride apart, of the patches that lie wholly in the trusted part of a
/// sample.
std::vector<std::array<int, 2>> cornersIn(const cv::Mat_<int>& untrusted_sums,
                                          const cv::Size& patch, const cv::Size& border) {
  const cv::Size needed = patch + border * 2;
  std::vector<std::array<int, 2>> corners;
  for (int y = 0; y + needed.height < untrusted_sums.rows; y += stride_px) {
    const int* top = untrusted_sums[y];
    const int* bottom = untrusted_sums[y + needed.height];
    for (int x = 0; x + needed.width < untrusted_sums.cols; x += stride_px) {
      if (bottom[x + needed.width] - bottom[x] == top[x + needed.width] - top[x]) {
        corners.push_back({x + border.width, y + border.height});
      }
    }
  }
  return corners;
}

/// Slates and sheet metal mirror the sky at the slant from which a street sees them. Most of a
/// roof's blue is therefore not its own.
void takeOutSky(Image& roof) {
  constexpr double sky_part = 0.7;
  const cv::Mat picture = matOf(roof);
  const cv::Scalar mean = cv::mean(picture);
  if (mean[2] > mean[1] && mean[1] > mean[0]) {
    const double grey = (mean[0] + mean[1] + mean[2]) / 3;
    cv::add(picture, (cv::Scalar::all(grey) - mean) * sky_part, picture);
  }
}

struct Sources {
  std::vector<QuiltSource> pictures;
  const Sample* best = nullptr;
  /// About how many patches fit in them side by side.
  double patches = 0;
};

Sources gatherSources(const std::vector<const Sample*>& ranked, const GroupSamples& group,
                      const cv::Size& patch) {
  const bool is_band = group.group.sizing != Sizing::variable;
  const int margin =
      std::min(cvRound(border_m * group.pixels_per_m), std::min(patch.width, patch.height) / 4);
  const cv::Size border(variesAlong(group.group.sizing, 0) ? margin : 0,
                        variesAlong(group.group.sizing, 1) ? margin : 0);
  Sources sources;
  for (const Sample* sample : ranked) {
    // A band's mouldings look different from each photo, so it takes one sample only.
    if (sources.best != nullptr &&
        (is_band || sources.patches > enough_patches ||
         meritOf(*sample) < least_swatch_merit_part * meritOf(*sources.best))) {
      break;
    }
    const Thumbnail& thumbnail = sample->thumbnail;
    cv::Mat foreign;
    cv::resize(maskOf(thumbnail.foreign, {thumbnail.width, thumbnail.height}), foreign,
               maskOf(sample->picture).size(), 0, 0, cv::INTER_NEAREST);
    cv::Mat untrusted_sums;
    cv::integral((~maskOf(sample->picture) | foreign) & 1, untrusted_sums, CV_32S);
    std::vector<std::array<int, 2>> corners = cornersIn(untrusted_sums, patch, border);
    const double patches = static_cast<double>(corners.size()) *
                           (border.width > 0 ? 1.0 * stride_px / patch.width : 1) *
                           (border.height > 0 ? 1.0 * stride_px / patch.height : 1);
    // A band needs room to find where its ornament repeats.
    if (corners.empty() || (is_band && patches < 1)) {
      continue;
    }
    sources.best = sources.best == nullptr ? sample : sources.best;
    sources.patches += patches;
    sources.pictures.push_back(
        {&sample->picture.image, std::move(corners), {border.width / 2, border.height / 2}});
  }
  return sources;
}

}  // namespace

std::optional<WallTexture> quiltMaterial(const GroupSamples& group) {
  std::vector<const Sample*> ranked;
  ranked.reserve(group.samples.size());
  for (const Sample& sample : group.samples) {
    ranked.push_back(&sample);
  }
  if (ranked.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const Sample* s) { return meritOf(*s); });
  const std::array varies{variesAlong(group.group.sizing, 0), variesAlong(group.group.sizing, 1)};
  const Image& first = ranked.front()->picture.image;
  const double patch_m = varies[0] && varies[1] ? wall_patch_m : band_patch_m;
  for (int side = std::max(cvRound(patch_m * group.pixels_per_m), least_patch_px);
       side >= least_patch_px; side = side * 3 / 4) {
    const cv::Size patch(varies[0] ? side : first.width, varies[1] ? side : first.height);
    const Sources sources = gatherSources(ranked, group, patch);
    // Smaller patches from more places beat a few large ones over and over.
    const double wanted = varies[0] && varies[1] ? least_source_patches : 1;
    if (sources.best == nullptr || (sources.patches < wanted && side * 3 / 4 >= least_patch_px)) {
      continue;
    }
    constexpr int most_patches = 20;
    const int count =
        std::clamp(cvRound(period_m * group.pixels_per_m / (0.75 * side)), 2, most_patches);
    // Among small patches, a drift in tone would look like a pattern.
    const double weathering = std::pow(std::min(side / (patch_m * group.pixels_per_m), 1.0), 2);
    WallTexture material{.image = quilt(sources.pictures, {patch.width, patch.height},
                                        {varies[0] ? count : 1, varies[1] ? count : 1}, weathering),
                         .direction = sources.best->direction};
    if (group.group.kind == CellKind::roof) {
      takeOutSky(material.image);
    }
    material.size_m = {varies[0] ? material.image.width / group.pixels_per_m : group.size_m.x(),
                       varies[1] ? material.image.height / group.pixels_per_m : group.size_m.y()};
    return material;
  }
  return std::nullopt;
}

}  // namespace mullion::facade
