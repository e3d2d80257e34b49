#include "capture/stripes/colonnade.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"
#include "capture/stripes/hall_reading.h"
#include "core/base/error.h"
#include "core/base/statistics.h"

namespace mullion::stripes {
namespace {

/// A round column looks wider on the wall's plane the more obliquely it is seen.
double obliquenessAt(const Hall& hall, double x) {
  const Vec2 away = Vec2(x, -hall.half_depth) - hall.camera.pose.centre.head<2>();
  return away.norm() / away.y();
}

Box2 roomBetween(const Hall& hall, double left, double right) {
  const HallTier& low = hall.tiers[0];
  return {Vec2(left, std::lerp(low.foot_z, low.room_top_z, 0.25)),
          Vec2(right, std::lerp(low.foot_z, low.room_top_z, 0.8))};
}

/// The mean colours along the front, and how sharply they change.
class Frieze {
 public:
  Frieze(const Image& photo, const Hall& hall) : half_(1.1 * hall.half_width) {
    const Image flat =
        rectified(photo, hall.camera, frontSurface(hall, roomBetween(hall, -half_, half_), 0),
                  {steps, 24})
            .image;
    cv::reduce(facade::matOf(flat), colours_, 0, cv::REDUCE_AVG, CV_32F);
    cv::GaussianBlur(colours_, colours_, {0, 1}, 1.5);
  }

  cv::Vec3f colourAt(double x) const {
    return colours_(std::clamp(cvFloor((x / half_ + 1) / 2 * steps), 0, steps - 1));
  }

  double changeAt(double x) const {
    const double step = 4 * half_ / steps;
    return cv::norm(colourAt(x + step) - colourAt(x - step));
  }

 private:
  static constexpr int steps = 2400;
  double half_;
  cv::Mat_<cv::Vec3f> colours_;
};

/// How well the photo shows a column at x, and another at -x.
double columnScore(const Frieze& frieze, const Hall& hall, double x, double radius) {
  double score = 0;
  for (const double own : {x, -x}) {
    const double half = radius * obliquenessAt(hall, own);
    score += std::sqrt(frieze.changeAt(own - half) * frieze.changeAt(own + half));
  }
  return score;
}

double mirrorLikeness(const Image& photo, const Hall& hall, std::size_t bay, double recess) {
  const Box2 box = roomBetween(hall, hall.columns[bay], hall.columns[bay + 1]);
  const Vec2 size(96, 24);
  const facade::MaskedImage own = wallPicture(photo, hall, hall.tiers[0], box, recess, size);
  const facade::MaskedImage other =
      mirroredWallPicture(photo, hall, hall.tiers[0], box, recess, size);
  std::array<std::vector<double>, 2> values;
  for (std::size_t i = 0; i < own.mask.size(); ++i) {
    if (own.mask[i] != 0 && other.mask[i] != 0) {
      values[0].push_back(std::log(own.image.rgb[3 * i] + own.image.rgb[3 * i + 1] + 30));
      values[1].push_back(std::log(other.image.rgb[3 * i] + other.image.rgb[3 * i + 1] + 30));
    }
  }
  const auto signal = [&](int i) { return Signal::Map(values[i].data(), std::ssize(values[i])); };
  return values[0].size() < own.mask.size() / 4 ? 0 : correlationOf(signal(0), signal(1));
}

/// The brightness of a bay or of its mirror image, whichever is nearer, over that of the columns.
double lightOf(const Frieze& frieze, const Hall& hall, std::size_t bay) {
  constexpr int steps = 9;
  std::vector<double> columns(hall.columns.size());
  std::ranges::transform(hall.columns, columns.begin(),
                         [&](double x) { return cv::norm(frieze.colourAt(x)); });
  Vec2 sums = Vec2::Zero();
  for (int i = 0; i < steps; ++i) {
    const double x =
        std::lerp(hall.columns[bay], hall.columns[bay + 1], 0.25 + 0.5 * i / (steps - 1));
    sums += Vec2(cv::norm(frieze.colourAt(x)), cv::norm(frieze.colourAt(-x)));
  }
  return sums[hall.camera.pose.centre.x() < 0 ? 0 : 1] / steps / (medianOf(columns) + 1);
}

}  // namespace

facade::MaskedImage wallPicture(const Image& photo, const Hall& hall, const HallTier& tier,
                                const Box2& box, double recess, const Vec2& size_px) {
  facade::MaskedImage picture =
      rectified(photo, hall.camera, frontSurface(hall, box, tier.wall_out - recess), size_px);
  const Vec3& eye = hall.camera.pose.centre;
  const double front = -hall.half_depth - tier.wall_out - eye.y();
  for (int column = 0; column < picture.image.width; ++column) {
    const double own = box.min().x() + box.sizes().x() * (column + 0.5) / picture.image.width;
    const double x = eye.x() + (own - eye.x()) * front / (front + recess);
    if (std::ranges::any_of(hall.columns, [&](double axis) {
          return std::abs(x - axis) < 1.25 * hall.column_radius * obliquenessAt(hall, axis);
        })) {
      facade::maskOf(picture).col(column).setTo(0);
    }
  }
  return picture;
}

facade::MaskedImage mirroredWallPicture(const Image& photo, const Hall& hall, const HallTier& tier,
                                        const Box2& box, double recess, const Vec2& size_px) {
  const Box2 mirror(Vec2(-box.max().x(), box.min().y()), Vec2(-box.min().x(), box.max().y()));
  facade::MaskedImage picture = wallPicture(photo, hall, tier, mirror, recess, size_px);
  for (const cv::Mat& plane : {facade::matOf(picture.image), facade::maskOf(picture)}) {
    cv::flip(plane, plane, 1);
  }
  return picture;
}

void findColumns(const Image& photo, const HallStrokes& strokes, Hall& hall) {
  constexpr double same_column = 0.04;
  std::vector<double> half;
  for (const Vec2& click : strokes.columns) {
    const double x = std::abs(hall.onFront(click, 0).x());
    if (!(x < 1 + same_column)) {
      fail("the column at {:.0f},{:.0f} is beyond the front's corners", click.x(), click.y());
    }
    const double own = x < same_column ? 0 : x;
    if (own < 1 - same_column &&
        std::ranges::none_of(
            half, [&](double known) { return std::abs(known - own) < same_column; })) {
      half.push_back(own);
    }
  }
  const auto mirror = [&] {
    hall.columns = {-1, 1};
    for (const double x : half) {
      hall.columns.insert(hall.columns.end(), {-x, x});
    }
    std::ranges::sort(hall.columns);
    hall.columns.erase(std::ranges::unique(hall.columns).begin(), hall.columns.end());
  };
  mirror();
  const Frieze frieze(photo, hall);
  const std::vector<double> clicked = half;
  const double bay = hall.usualBay();
  double best = -1;
  for (int size = 0; size < 16; ++size) {
    const double radius = bay * (0.04 + 0.004 * size);
    const auto settled = [&](double x) {
      std::pair<double, double> own(-1, x);
      for (int step = -5; step <= 5; ++step) {
        const double moved = x + (x > 0 ? radius * step / 10 : 0);
        own = std::max(
            own, {columnScore(frieze, hall, moved, radius) * (1 - step * step / 40.0), moved});
      }
      return own;
    };
    double sum = settled(1).first;
    for (const double x : clicked) {
      sum += settled(x).first;
    }
    if (sum > best) {
      best = sum;
      hall.column_radius = radius;
      std::ranges::transform(clicked, half.begin(), [&](double x) { return settled(x).second; });
    }
  }
  mirror();
}

void findCorridor(const Image& photo, const HallStrokes& strokes, Hall& hall) {
  // Fine enough for the bars of a lattice to meet their mirror image.
  constexpr int depths = 97;
  constexpr double clear_gain = 0.15;
  constexpr double shaded = 0.8;
  const auto bays = static_cast<Eigen::Index>(hall.columns.size() - 1);
  const double deepest = std::min(1.2 * hall.usualBay(), 0.7 * hall.half_depth);
  const Eigen::ArrayXXd likeness = Eigen::ArrayXXd::NullaryExpr(
      (bays + 1) / 2, depths, [&](Eigen::Index bay, Eigen::Index step) {
        return mirrorLikeness(photo, hall, bay, deepest * static_cast<double>(step) / (depths - 1));
      });
  // A wall between the columns stands a little behind their axes.
  constexpr int flush_steps = 16;
  const Signal flush = likeness.leftCols(flush_steps).rowwise().maxCoeff();
  int step = 0;
  const double gain = (likeness.rightCols(depths - flush_steps).colwise() - flush)
                          .max(-0.1)
                          .colwise()
                          .mean()
                          .maxCoeff(&step);
  step += flush_steps;
  const bool is_measured = gain > clear_gain;
  const double depth =
      is_measured ? deepest * step / (depths - 1)
                  : std::min({hall.columns[1] - hall.columns[0], 0.6 * hall.usualBay(), deepest});
  const Frieze frieze(photo, hall);
  const Signal light = Signal::NullaryExpr(
      likeness.rows(), [&](Eigen::Index bay) { return lightOf(frieze, hall, bay); });
  const bool has_corridor = strokes.has_corridor.value_or(
      is_measured || (flush.mean() < 0.7 && 2 * (light < shaded).count() > light.size()));
  hall.recesses.assign(bays, 0);
  for (Eigen::Index bay = 0; has_corridor && bay < light.size(); ++bay) {
    const bool is_walled =
        hall.form != HallForm::pavilion && light[bay] > shaded && light.minCoeff() < light[bay] / 2;
    hall.recesses[bay] = hall.recesses[bays - 1 - bay] = is_walled ? 0 : depth;
  }
  if (has_corridor && !is_measured) {
    hall.assumptions.emplace_back("The corridor's depth is assumed.");
  }
}

}  // namespace mullion::stripes
