#include "capture/perceive/segment.h"

#include <opencv2/dnn.hpp>

#include <opencv2/imgproc.hpp>
#include "capture/perceive/dinov2.h"
#include "capture/perceive/network_io.h"
#include "capture/perceive/refine.h"
#include "core/image/resize.h"

namespace mullion::perceive {
namespace {

CellProbabilities byBackbone(const Image& picture, const Safetensors& weights,
                             const Progress& progress) {
  // The head was trained on 700 to 1,400. The time grows faster than their number.
  constexpr int patches = 1200;
  const PatchFeatures features = runDinov2(weights, picture, patches, progress);
  Rows planes = features.values.transpose();
  const std::vector shape{1, static_cast<int>(planes.rows()), features.rows, features.columns};
  return runNetwork("labels-head.onnx", cv::Mat(shape, CV_32F, planes.data()));
}

CellProbabilities byBuiltInModel(const Image& picture) {
  // As in training/distil_labels.py.
  constexpr int block_px = 32;
  constexpr int pixels = 320 * 240;
  const cv::Size size = gridFor(picture, pixels / (block_px * block_px)) * block_px;
  cv::Mat colours;
  resizedMat(picture, size).convertTo(colours, CV_32F, 1 / 127.5, -1);
  cv::Mat_<float> heights(size);
  for (int y = 0; y < size.height; ++y) {
    heights.row(y) = (2 * static_cast<float>(y) + 1) / static_cast<float>(size.height) - 1;
  }
  cv::Mat input;
  cv::merge(std::vector<cv::Mat>{colours, heights}, input);
  return runNetwork("labels-small.onnx", cv::dnn::blobFromImage(input));
}

/// A product of experts. The backbone knows far better what things are, but its patches see the
/// whole picture and bleed into their neighbours; the built-in model keeps to what lies there.
CellProbabilities combined(CellProbabilities sure, const CellProbabilities& local) {
  constexpr int classes = label_names.size();
  using Cell = Eigen::Array<float, classes, 1>;
  // No expert has a veto.
  constexpr float least = 0.01F;
  cv::Mat on_grid;
  cv::resize(cv::Mat(local.rows, local.columns, CV_32FC(classes), std::vector(local.cells).data()),
             on_grid, {sure.columns, sure.rows});
  for (std::size_t i = 0; i < sure.cells.size(); ++i) {
    Cell others = Cell::Map(on_grid.ptr<float>() + classes * i);
    // It is not asked which part of a building this is.
    auto built = others.tail<classes - static_cast<int>(Label::wall)>();
    built = built.sum();
    auto cell = Cell::Map(sure.cells[i].data());
    cell = (cell + least / classes) * (others + least);
    cell /= cell.sum();
  }
  return sure;
}

}  // namespace

LabelMap segment(const Image& picture, const Safetensors* backbone, const Progress& progress) {
  const double zoom =
      std::min(1.0 * labels_long_side / std::max(picture.width, picture.height), 1.0);
  const Image small = core::resized(picture, std::max(cvRound(zoom * picture.width), 1),
                                    std::max(cvRound(zoom * picture.height), 1));
  const CellProbabilities local = byBuiltInModel(small);
  return refineLabels(
      backbone != nullptr ? combined(byBackbone(small, *backbone, progress), local) : local, small);
}

LabelMap resized(const LabelMap& map, int width, int height) {
  const auto nearest = [](int index, int count, int source_count) {
    return static_cast<int>((index + 0.5) * source_count / count);
  };
  std::vector<int> columns(width);
  for (int x = 0; x < width; ++x) {
    columns[x] = nearest(x, width, map.width);
  }
  LabelMap result{width, height, std::vector<Label>(static_cast<std::size_t>(width) * height)};
  auto next = result.labels.begin();
  for (int y = 0; y < height; ++y) {
    const int row = nearest(y, height, map.height);
    next = std::ranges::transform(columns, next, [&](int x) { return map.at(x, row); }).out;
  }
  return result;
}

}  // namespace mullion::perceive
