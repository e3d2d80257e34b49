#include "capture/facade/occlusion.h"

#include <map>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"

namespace mullion {
namespace {

/// With fewer, there is no majority.
constexpr std::size_t least_witnesses = 3;
constexpr double least_resolution_part = 0.5;
/// In median deviations: about three standard deviations.
constexpr double greatest_deviation = 4.5;
// Differences that never count, in levels of 255, however alike the group is.
constexpr double harmless_lightness = 16;
constexpr double harmless_hue = 5;
/// A hedge can hide a plinth in most photos and so win the vote. Green is therefore believed only
/// where nearly all agree on it.
constexpr double green_agreement = 0.9;

bool isLeafGreen(const Vec3& rgb) {
  return rgb[1] > 1.08 * rgb[0] + 2 && rgb[1] > 1.15 * rgb[2] + 2;
}

/// Lightness, red against green, and yellow against blue.
Vec3 opponentOf(const Vec3& rgb) {
  return {rgb.mean(), (rgb[0] - rgb[1]) / 2, (rgb[0] + rgb[1] - 2 * rgb[2]) / 4};
}

/// What the group shows at one place in its cells.
class Expectation {
 public:
  explicit Expectation(std::vector<Vec3> seen)
      : is_green_(static_cast<double>(std::ranges::count_if(seen, isLeafGreen)) >=
                  green_agreement * static_cast<double>(seen.size())) {
    // A second round leaves out what the first found, since occluders widen the tolerance.
    for (int round = 0; round < 2; ++round) {
      std::erase_if(seen, [&](const Vec3& rgb) { return isLeaves(rgb) || differs(rgb); });
      if (seen.size() >= least_witnesses) {
        fitTo(seen);
      }
    }
  }

  bool isLeaves(const Vec3& rgb) const { return !is_green_ && isLeafGreen(rgb); }
  bool differs(const Vec3& rgb) const {
    return (opponentOf(rgb) - colour_).cwiseQuotient(tolerance_).squaredNorm() > 1;
  }

 private:
  void fitTo(std::vector<Vec3> colours) {
    std::ranges::transform(colours, colours.begin(), opponentOf);
    colour_ = medianOf(colours);
    for (Vec3& colour : colours) {
      colour = (colour - colour_).cwiseAbs();
    }
    tolerance_ = (greatest_deviation * medianOf(colours))
                     .cwiseMax(Vec3(harmless_lightness, harmless_hue, harmless_hue));
  }

  bool is_green_;
  Vec3 colour_ = Vec3::Zero();
  Vec3 tolerance_ = Vec3::Constant(std::numeric_limits<double>::infinity());
};

using Place = std::pair<int, int>;

/// Along an axis where the group's size varies, every place is like any other.
Place placeOf(int index, const Thumbnail& thumbnail, Sizing sizing) {
  return {variesAlong(sizing, 0) ? 0 : index % thumbnail.width,
          variesAlong(sizing, 1) ? 0 : index / thumbnail.width};
}

cv::Mat foreignPatches(const Thumbnail& thumbnail, Sizing sizing,
                       const std::map<Place, Expectation>& expectations) {
  cv::Mat_<std::uint8_t> different(thumbnail.height, thumbnail.width, std::uint8_t{0});
  cv::Mat_<std::uint8_t> leaves = different.clone();
  for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
    const std::optional<Vec3>& rgb = thumbnail.colours[i];
    const auto expected = expectations.find(placeOf(i, thumbnail, sizing));
    if (rgb && expected != expectations.end()) {
      different(i) = expected->second.differs(*rgb) ? 255 : 0;
      leaves(i) = expected->second.isLeaves(*rgb) ? 255 : 0;
    }
  }
  // Thin differences in a window are its frame, seen from another side.
  if (sizing != Sizing::variable) {
    const cv::Mat square = cv::Mat::ones(2, 2, CV_8U);
    cv::erode(different, different, square, {0, 0}, 1, cv::BORDER_CONSTANT, 0);
    cv::dilate(different, different, square, {1, 1});
  }
  // An occluder's fringe is mixed with the wall.
  cv::Mat foreign;
  cv::dilate(different | leaves, foreign, cv::Mat());
  return foreign;
}

}  // namespace

void maskOccluders(GroupSamples& group) {
  const Sizing sizing = group.group.sizing;
  std::vector<Thumbnail> thumbnails;
  std::map<Place, std::vector<Vec3>> witnesses;
  // Blurred samples agree with each other, and would outvote the sharp ones.
  std::vector<double> resolutions;
  std::ranges::transform(group.samples, std::back_inserter(resolutions), &Sample::pixels_per_m);
  std::ranges::sort(resolutions, std::greater());
  resolutions.resize(std::max(resolutions.size(), least_witnesses));
  const double least_resolution = least_resolution_part * resolutions[least_witnesses - 1];
  for (const Sample& sample : group.samples) {
    const Thumbnail& thumbnail = thumbnails.emplace_back(thumbnailOf(sample, group));
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      if (thumbnail.colours[i] && sample.pixels_per_m >= least_resolution) {
        witnesses[placeOf(i, thumbnail, sizing)].push_back(*thumbnail.colours[i]);
      }
    }
  }
  const std::map<Place, Expectation> expectations(witnesses.begin(), witnesses.end());
  for (std::size_t i = 0; i < thumbnails.size(); ++i) {
    cv::Mat mask = maskOf(group.samples[i].picture);
    cv::Mat foreign;
    cv::resize(foreignPatches(thumbnails[i], sizing, expectations), foreign, mask.size(), 0, 0,
               cv::INTER_NEAREST);
    mask.setTo(0, foreign);
  }
}

}  // namespace mullion
