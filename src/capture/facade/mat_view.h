#pragma once

#include <opencv2/core/mat.hpp>

#include "capture/facade/projector.h"

// OpenCV matrices that share the memory of our pictures. For source files only, never headers.

namespace mullion::facade {

inline cv::Mat matOf(const Image& image) {
  // OpenCV has no constant matrix.
  return {image.height, image.width, CV_8UC3, const_cast<std::uint8_t*>(image.rgb.data())};
}

inline cv::Mat maskOf(const std::vector<std::uint8_t>& bytes, const cv::Size& size) {
  return {size, CV_8U, const_cast<std::uint8_t*>(bytes.data())};
}

inline cv::Mat maskOf(const MaskedImage& picture) {
  return maskOf(picture.mask, {picture.image.width, picture.image.height});
}

inline Image imageOf(const cv::Mat& mat) {
  Image image = Image::black(mat.cols, mat.rows);
  mat.convertTo(matOf(image), CV_8UC3);
  return image;
}

/// The pixels of a picture that show a part of its unit square, in which y is up.
inline cv::Rect pixelsOf(const Box2& part, const cv::Size& size) {
  const auto pixel = [&](const Vec2& point) {
    const Vec2 inside = point.cwiseMax(0).cwiseMin(1);
    return cv::Point(cvRound(inside.x() * size.width), cvRound((1 - inside.y()) * size.height));
  };
  return {pixel(part.min()), pixel(part.max())};
}

}  // namespace mullion::facade
