#include "capture/layout/clutter.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace mullion::layout {
namespace {

constexpr double street_m = 2.8;

/// Lightness counts less, as the street is in shade.
double differenceOf(const Vec3& one, const Vec3& other) {
  return (one - other).cwiseProduct(Vec3(0.5, 1, 1)).norm();
}

class Patches {
 public:
  explicit Patches(const Evidence& evidence)
      : step(std::max(0.25, evidence.size.maxCoeff() / 200)),
        columns(std::max(cvFloor(evidence.size.x() / step), 1)),
        rows(std::max(cvFloor(evidence.size.y() / step), 1)),
        colours_(static_cast<std::size_t>(columns) * rows) {
    for (int i = 0; i < columns * rows; ++i) {
      colours_[i] = evidence.colourIn(boxOf({i % columns, i / columns, 1, 1}));
    }
  }

  Box2 boxOf(const cv::Rect& cells) const {
    return {step * Vec2(cells.x, cells.y), step * Vec2(cells.br().x, cells.br().y)};
  }

  /// The part of some rows that has about the colour of a patch.
  double shareLike(int x, int y, int from_row, int to_row) const {
    constexpr double alike = 8;
    const auto first = colours_.begin() + std::ptrdiff_t{columns} * from_row;
    const auto count = std::count_if(
        first, first + std::ptrdiff_t{columns} * (to_row - from_row),
        [&](const Vec3& other) { return differenceOf(colours_[y * columns + x], other) < alike; });
    return static_cast<double>(count) / (columns * (to_row - from_row));
  }

  double step;
  int columns;
  int rows;

 private:
  std::vector<Vec3> colours_;
};

}  // namespace

std::vector<Box2> clutterIn(const Evidence& evidence) {
  constexpr double least_area_m2 = 0.4;
  const Patches patches(evidence);
  const int street = cvRound(street_m / patches.step);
  cv::Mat_<std::uint8_t> foreign(patches.rows, patches.columns);
  for (int i = 0; i < foreign.size().area(); ++i) {
    const int x = i % patches.columns;
    const int y = i / patches.columns;
    // A plinth has its own colour too, but along the whole wall.
    const bool is_strange = y < street && 2 * street < patches.rows &&
                            patches.shareLike(x, y, y, y + 1) < 0.3 &&
                            patches.shareLike(x, y, street, patches.rows) < 0.003;
    foreign(i) = is_strange || evidence.hidden.meanIn(patches.boxOf({x, y, 1, 1})) > 0.5 ? 1 : 0;
  }
  cv::morphologyEx(foreign, foreign, cv::MORPH_CLOSE, cv::Mat::ones(3, 3, CV_8U));
  cv::Mat labels;
  cv::Mat_<int> stats;
  cv::Mat centres;
  const int count = cv::connectedComponentsWithStats(foreign, labels, stats, centres);
  std::vector<Box2> boxes;
  for (int i = 1; i < count; ++i) {
    Box2 box = patches.boxOf({stats(i, 0) - 1, stats(i, 1), stats(i, 2) + 2, stats(i, 3) + 1});
    const bool is_door = std::ranges::any_of(evidence.detections, [&](const Detection& one) {
      return one.score > least_sure_score &&
             one.box.intersection(box).volume() > 0.4 * box.volume() && one.box.intersects(box);
    });
    if (!is_door && stats(i, cv::CC_STAT_AREA) * patches.step * patches.step > least_area_m2) {
      box.min().y() = box.min().y() < street_m / 2 ? 0 : box.min().y();
      boxes.push_back(box);
    }
  }
  return boxes;
}

}  // namespace mullion::layout
