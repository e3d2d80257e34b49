#include "capture/perceive/network_io.h"

#include <Eigen/Core>
#include <algorithm>
#include <opencv2/dnn.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/platform.h"

namespace mullion::perceive {

cv::Size gridFor(const Image& picture, int cells) {
  constexpr double most_aspect = 16;
  const double aspect =
      std::clamp(1.0 * picture.width / picture.height, 1 / most_aspect, most_aspect);
  return {cvRound(std::sqrt(cells * aspect)), cvRound(std::sqrt(cells / aspect))};
}

cv::Mat resizedMat(const Image& picture, const cv::Size& size) {
  cv::Mat result;
  cv::resize(cv::Mat(picture.rgb).reshape(3, picture.height), result, size, 0, 0,
             size.width < picture.width ? cv::INTER_AREA : cv::INTER_CUBIC);
  return result;
}

CellProbabilities runNetwork(const std::string& name, const cv::Mat& input) {
  constexpr int classes = label_names.size();
  const std::filesystem::path path = programDataFolder() / "models" / name;
  const std::string bytes = readFile(path);
  cv::Mat logits;
  try {
    cv::dnn::Net network = cv::dnn::readNetFromONNX(bytes.data(), bytes.size());
    network.setInput(input);
    logits = network.forward().clone();
    CV_Assert(logits.dims == 4 && logits.size[1] == classes);
  } catch (const cv::Exception&) {
    fail("{}: it is damaged", path.string());
  }
  CellProbabilities result{logits.size[3], logits.size[2]};
  const auto by_cell = Eigen::ArrayXXf::Map(logits.ptr<float>(),
                                            Eigen::Index{result.columns} * result.rows, classes);
  for (const auto& own : by_cell.rowwise()) {
    auto cell = Eigen::Array<float, 1, classes>::Map(result.cells.emplace_back().data());
    cell = (own - own.maxCoeff()).exp();
    cell /= cell.sum();
  }
  return result;
}

}  // namespace mullion::perceive
