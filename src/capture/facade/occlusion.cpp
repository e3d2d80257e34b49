#include "capture/facade/occlusion.h"

#include <map>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"

namespace mullion {
namespace {

/// With fewer, there is no majority.
constexpr std::size_t least_witnesses = 3;
/// In median deviations: about three standard deviations.
constexpr double greatest_deviation = 4.5;
// Differences that never count, in levels of 255, however alike the group is.
constexpr double harmless_lightness = 16;
constexpr double harmless_hue = 5;

/// Lightness, red against green, and yellow against blue.
Vec3 opponentOf(const Vec3& rgb) {
  return {rgb.mean(), (rgb[0] - rgb[1]) / 2, (rgb[0] + rgb[1] - 2 * rgb[2]) / 4};
}

struct Expectation {
  Vec3 colour;
  Vec3 tolerance;
};

Expectation expectationOf(std::vector<Vec3> colours) {
  const Vec3 median = medianOf(colours);
  for (Vec3& colour : colours) {
    colour = (colour - median).cwiseAbs();
  }
  return {median, (greatest_deviation * medianOf(colours))
                      .cwiseMax(Vec3(harmless_lightness, harmless_hue, harmless_hue))};
}

bool isForeign(const Vec3& colour, const Expectation& expected) {
  return (colour - expected.colour).cwiseQuotient(expected.tolerance).squaredNorm() > 1;
}

/// A second round leaves out what the first found, since occluders widen the tolerance.
Expectation robustExpectationOf(std::vector<Vec3> colours) {
  const Expectation first = expectationOf(colours);
  std::erase_if(colours, [&](const Vec3& colour) { return isForeign(colour, first); });
  return colours.size() >= least_witnesses ? expectationOf(colours) : first;
}

void distrust(Sample& sample, cv::Mat foreign, Sizing sizing) {
  const cv::Mat square = cv::Mat::ones(2, 2, CV_8U);
  // Thin differences in a window are its frame, seen from another side.
  if (sizing != Sizing::variable) {
    cv::erode(foreign, foreign, square, {0, 0}, 1, cv::BORDER_CONSTANT, 0);
    cv::dilate(foreign, foreign, square, {1, 1});
  }
  // An occluder's fringe is mixed with the wall.
  cv::dilate(foreign, foreign, cv::Mat());
  cv::Mat mask = maskOf(sample.picture);
  cv::resize(foreign, foreign, mask.size(), 0, 0, cv::INTER_NEAREST);
  mask.setTo(0, foreign);
}

}  // namespace

void maskOccluders(GroupSamples& group) {
  // Along an axis where the group's size varies, every place is like any other.
  const auto place_of = [&](int index, const Thumbnail& thumbnail) {
    return std::pair(variesAlong(group.group.sizing, 0) ? 0 : index % thumbnail.width,
                     variesAlong(group.group.sizing, 1) ? 0 : index / thumbnail.width);
  };
  std::vector<Thumbnail> thumbnails;
  std::map<std::pair<int, int>, std::vector<Vec3>> witnesses;
  for (const Sample& sample : group.samples) {
    const Thumbnail& thumbnail = thumbnails.emplace_back(thumbnailOf(sample, group));
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      if (thumbnail.colours[i]) {
        witnesses[place_of(i, thumbnail)].push_back(opponentOf(*thumbnail.colours[i]));
      }
    }
  }
  std::map<std::pair<int, int>, Expectation> expectations;
  for (const auto& [place, colours] : witnesses) {
    if (colours.size() >= least_witnesses) {
      expectations[place] = robustExpectationOf(colours);
    }
  }
  for (std::size_t index = 0; index < thumbnails.size(); ++index) {
    const Thumbnail& thumbnail = thumbnails[index];
    cv::Mat foreign = cv::Mat::zeros(thumbnail.height, thumbnail.width, CV_8U);
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      const auto expected = expectations.find(place_of(i, thumbnail));
      if (thumbnail.colours[i] && expected != expectations.end() &&
          isForeign(opponentOf(*thumbnail.colours[i]), expected->second)) {
        foreign.at<std::uint8_t>(i) = 255;
      }
    }
    distrust(group.samples[index], foreign, group.group.sizing);
  }
}

}  // namespace mullion
