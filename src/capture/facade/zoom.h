#pragma once

#include <opencv2/core.hpp>

#include "core/geometry/vectors.h"

namespace mullion::facade {

/// Pixel p of the result is the picture's at `zoom` p + `offset`: bilinear, with the border
/// repeated. Rows and columns are interpolated apart, which is several times as fast as
/// cv::warpAffine.
cv::Mat_<float> zoomed(const cv::Mat_<float>& picture, double zoom, const Vec2& offset,
                       const cv::Size& size);

}  // namespace mullion::facade
