#pragma once

#include <opencv2/core/mat.hpp>

#include "capture/facade/projector.h"

// OpenCV's view of our pictures, sharing their memory. For this layer's source files only.

namespace mullion {

inline cv::Mat matOf(const Image& image) {
  // OpenCV has no constant matrix.
  return {image.height, image.width, CV_8UC3, const_cast<std::uint8_t*>(image.rgb.data())};
}

inline cv::Mat maskOf(const MaskedImage& picture) {
  return {picture.image.height, picture.image.width, CV_8U,
          const_cast<std::uint8_t*>(picture.mask.data())};
}

inline Image imageOf(const cv::Mat& mat) {
  Image image = Image::black(mat.cols, mat.rows);
  mat.convertTo(matOf(image), CV_8UC3);
  return image;
}

}  // namespace mullion
