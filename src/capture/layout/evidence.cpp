#include "capture/layout/evidence.h"

#include <algorithm>

#include "capture/facade/thumbnail.h"
#include "core/base/statistics.h"

namespace mullion::layout {

SummedAreaTable::SummedAreaTable(const Eigen::ArrayXXf& values, const Vec2& size)
    : sums_(Eigen::ArrayXXd::Zero(values.rows() + 1, values.cols() + 1)),
      extent_(Vec2::Zero(), size) {
  for (Eigen::Index y = 0; y < values.cols(); ++y) {
    for (Eigen::Index x = 0; x < values.rows(); ++x) {
      sums_(x + 1, y + 1) =
          values(x, values.cols() - 1 - y) + sums_(x, y + 1) + sums_(x + 1, y) - sums_(x, y);
    }
  }
}

double SummedAreaTable::sumTo(const Vec2& cells) const {
  const Eigen::Index x = std::min(static_cast<Eigen::Index>(cells.x()), sums_.rows() - 2);
  const Eigen::Index y = std::min(static_cast<Eigen::Index>(cells.y()), sums_.cols() - 2);
  const Vec2 part = cells - Vec2(x, y);
  return Vec2(1 - part.x(), part.x())
      .dot(sums_.block<2, 2>(x, y).matrix() * Vec2(1 - part.y(), part.y()));
}

double SummedAreaTable::meanIn(const Box2& box) const {
  const Vec2 scale = Vec2(sums_.rows() - 1, sums_.cols() - 1).cwiseQuotient(extent_.sizes());
  const Box2 own = box.intersection(extent_).translated(-extent_.min());
  const Vec2 low = own.min().cwiseProduct(scale);
  const Vec2 high = own.max().cwiseProduct(scale);
  if ((high - low).minCoeff() < 1e-3) {
    return 0;
  }
  return (sumTo(high) + sumTo(low) - sumTo({low.x(), high.y()}) - sumTo({high.x(), low.y()})) /
         (high - low).prod();
}

void SummedAreaTable::reframe(const Vec2& origin, double scale) {
  extent_ = Box2(scale * (extent_.min() - origin), scale * (extent_.max() - origin));
}

void Evidence::reframe(const Box2& part, double scale) {
  size = scale * part.sizes();
  std::erase_if(detections, [&](const Detection& one) { return overlapOf(one.box, part) < 0.8; });
  for (Detection& one : detections) {
    one.box = Box2(scale * (one.box.min() - part.min()), scale * (one.box.max() - part.min()));
  }
  for (SummedAreaTable* table : {&facade, &ornament, &moulding, &pillar, &hidden, &recess,
                                 colour.data(), &colour[1], &colour[2]}) {
    table->reframe(part.min(), scale);
  }
}

double overlapOf(const Box2& one, const Box2& other) {
  return one.intersection(other).sizes().cwiseMax(0).prod() /
         std::min(one.volume(), other.volume());
}

double likenessAlong(const Box2& one, const Box2& other, int axis) {
  return one.intersection(other).sizes()[axis] / one.merged(other).sizes()[axis];
}

Box2 medianBoxOf(const std::vector<Box2>& boxes) {
  Box2 median;
  std::vector<double> values(boxes.size());
  for (const int axis : {0, 1}) {
    std::ranges::transform(boxes, values.begin(), [&](const Box2& box) { return box.min()[axis]; });
    median.min()[axis] = medianOf(values);
    std::ranges::transform(boxes, values.begin(), [&](const Box2& box) { return box.max()[axis]; });
    median.max()[axis] = medianOf(values);
  }
  return median;
}

}  // namespace mullion::layout
