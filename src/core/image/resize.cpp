#include "core/image/resize.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

/// Both sides must shrink, or both grow.
Image resampled(const Image& image, int width, int height, cv::InterpolationFlags method) {
  Image result = Image::black(width, height);
  const cv::Mat from(image.height, image.width, CV_8UC3,
                     const_cast<std::uint8_t*>(image.rgb.data()));
  cv::Mat to(height, width, CV_8UC3, result.rgb.data());
  cv::resize(from, to, to.size(), 0, 0, method);
  return result;
}

}  // namespace

Image resized(const Image& image, int width, int height) {
  if (image.empty() || width <= 0 || height <= 0) {
    fail("a picture of {} x {} pixels cannot be resized to {} x {}", image.width, image.height,
         width, height);
  }
  Image shrunk = resampled(image, std::min(width, image.width), std::min(height, image.height),
                           cv::INTER_AREA);
  if (shrunk.width == width && shrunk.height == height) {
    return shrunk;
  }
  return resampled(shrunk, width, height, cv::INTER_LINEAR_EXACT);
}

}  // namespace mullion::inline core
