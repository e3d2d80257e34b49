#include "capture/calibrate/grey.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace mullion::calibrate {
namespace {

cv::Mat viewOf(const Grey& picture) {
  return {picture.height, picture.width, CV_8U, const_cast<std::uint8_t*>(picture.values.data())};
}

Grey blank(int width, int height) {
  return {width, height, std::vector<std::uint8_t>(static_cast<std::size_t>(width) * height)};
}

}  // namespace

Grey greyOf(const Image& image) {
  Grey grey = blank(image.width, image.height);
  const cv::Mat colour(image.height, image.width, CV_8UC3,
                       const_cast<std::uint8_t*>(image.rgb.data()));
  cv::cvtColor(colour, viewOf(grey), cv::COLOR_RGB2GRAY);
  return grey;
}

Grey withLongSide(const Grey& picture, int long_side) {
  const double scale = static_cast<double>(long_side) / std::max(picture.width, picture.height);
  Grey result = blank(std::max(1, static_cast<int>(std::lround(scale * picture.width))),
                      std::max(1, static_cast<int>(std::lround(scale * picture.height))));
  cv::resize(viewOf(picture), viewOf(result), {result.width, result.height}, 0, 0,
             scale < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
  return result;
}

std::vector<Segment2> findSegments(const Grey& picture, const Vec2& photo_size) {
  constexpr int least_side = 16;
  constexpr double least_length_px = 8;
  // LSD subsamples by this factor itself, against aliasing on slanted edges.
  constexpr double detector_scale = 0.8;
  // Half the detector's usual bound on a gradient's error: walls in shade have faint edges.
  constexpr double gradient_error = 1;
  const Grey small =
      withLongSide(picture, std::min(segments_long_side, std::max(picture.width, picture.height)));
  if (std::min(small.width, small.height) < least_side) {
    return {};
  }
  std::vector<cv::Vec4f> found;
  cv::createLineSegmentDetector(cv::LSD_REFINE_STD, detector_scale, 0.6, gradient_error)
      ->detect(viewOf(small), found);
  const Vec2 scale = photo_size.cwiseQuotient(Vec2(small.width, small.height));
  const Vec2 to_centre = Vec2::Constant(0.5 / detector_scale);
  std::vector<Segment2> segments;
  for (const cv::Vec4f& ends : found) {
    const Vec2 from = Vec2(ends[0], ends[1]) + to_centre;
    const Vec2 to = Vec2(ends[2], ends[3]) + to_centre;
    if ((to - from).norm() >= least_length_px) {
      segments.push_back({from.cwiseProduct(scale), to.cwiseProduct(scale)});
    }
  }
  std::ranges::stable_sort(segments, std::greater(),
                           [](const Segment2& s) { return (s.to - s.from).squaredNorm(); });
  return segments;
}

}  // namespace mullion::calibrate
