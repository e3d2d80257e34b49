#pragma once

#include <opencv2/core.hpp>
#include <string>

#include "capture/perceive/labels.h"
#include "core/image/image.h"

namespace mullion::perceive {

/// About `cells` square cells in the picture's shape. A sliver of a picture is squashed.
cv::Size gridFor(const Image& picture, int cells);

/// As in training: by areas when shrinking, and else bicubic.
cv::Mat resizedMat(const Image& picture, const cv::Size& size);

/// Runs one of Mullion's own ONNX networks, by its file's name, on channels by rows by columns. Its
/// outputs are the classes' logits.
CellProbabilities runNetwork(const std::string& name, const cv::Mat& input);

}  // namespace mullion::perceive
