#include "capture/facade/zoom.h"

#include <algorithm>

namespace mullion::facade {
namespace {

struct Tap {
  int first = 0;
  int second = 0;
  /// The second's weight.
  float part = 0;
};

Tap tapAt(double place, int count) {
  const double inside = std::clamp(place, 0.0, count - 1.0);
  const int first = static_cast<int>(inside);
  return {first, std::min(first + 1, count - 1), static_cast<float>(inside - first)};
}

}  // namespace

cv::Mat_<float> zoomed(const cv::Mat_<float>& picture, double zoom, const Vec2& offset,
                       const cv::Size& size) {
  std::vector<Tap> columns(size.width);
  for (int x = 0; x < size.width; ++x) {
    columns[x] = tapAt(zoom * x + offset.x(), picture.cols);
  }
  cv::Mat_<float> result(size);
  Eigen::ArrayXf blended(picture.cols);
  for (int y = 0; y < size.height; ++y) {
    const Tap rows = tapAt(zoom * y + offset.y(), picture.rows);
    blended = (1 - rows.part) * Eigen::ArrayXf::Map(picture[rows.first], picture.cols) +
              rows.part * Eigen::ArrayXf::Map(picture[rows.second], picture.cols);
    std::ranges::transform(columns, result[y], [values = blended.data()](const Tap& tap) {
      return values[tap.first] + tap.part * (values[tap.second] - values[tap.first]);
    });
  }
  return result;
}

}  // namespace mullion::facade
