#include "capture/facade/thumbnail.h"

#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion {

Thumbnail thumbnailOf(const Sample& sample, const GroupSamples& group) {
  constexpr double patch_m = 0.15;
  const Image& image = sample.picture.image;
  const double patch_px = std::max(patch_m * group.pixels_per_m, 1.0);
  const cv::Size size(cvCeil(image.width / patch_px), cvCeil(image.height / patch_px));
  cv::Mat colours;
  cv::Mat mask;
  cv::resize(matOf(image), colours, size, 0, 0, cv::INTER_AREA);
  cv::resize(maskOf(sample.picture), mask, size, 0, 0, cv::INTER_AREA);
  Thumbnail thumbnail{size.width, size.height};
  thumbnail.colours.resize(colours.total());
  for (int i = 0; i < size.area(); ++i) {
    if (mask.at<std::uint8_t>(i) == 255) {
      const auto& colour = colours.at<cv::Vec3b>(i);
      thumbnail.colours[i] = Vec3(colour[0], colour[1], colour[2]);
    }
  }
  return thumbnail;
}

Vec3 medianOf(const std::vector<Vec3>& colours) {
  Vec3 median;
  std::vector<double> values(colours.size());
  for (int channel = 0; channel < 3; ++channel) {
    std::ranges::transform(colours, values.begin(),
                           [&](const Vec3& colour) { return colour[channel]; });
    median[channel] = medianOf(values);
  }
  return median;
}

}  // namespace mullion
