#include "capture/stripes/outlined_area.h"

#include <opencv2/imgproc.hpp>

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "capture/facade/mat_view.h"
#include "core/base/error.h"
#include "core/geometry/segments.h"

namespace mullion::stripes {
namespace {

bool crossesItself(const Ring& ring) {
  const std::vector<Segment2> sides = sidesOf({ring});
  return std::ranges::any_of(sides, [&](const Segment2& one) {
    return std::ranges::any_of(sides, [&](const Segment2& other) { return crosses(one, other); });
  });
}

Ring checked(const Image& photo, const Ring& corners) {
  constexpr double least_area_px = 64;
  constexpr std::size_t most_corners = 2000;
  if (corners.size() < 3 || corners.size() > most_corners) {
    fail("an outline has 3 to {} corners, not {}", most_corners, corners.size());
  }
  if (crossesItself(corners)) {
    fail("the outline crosses itself; give its corners in order round it");
  }
  Ring inside = clipConvex(corners, Box2(Vec2::Zero(), Vec2(photo.width, photo.height)));
  if (!(std::abs(signedArea(inside)) >= least_area_px)) {
    fail("the outline holds next to nothing of the photo, which is {} x {} pixels", photo.width,
         photo.height);
  }
  return inside;
}

/// The mix is fitted to differences between near pixels, since shading varies widely but makes no
/// stripes.
cv::Matx13f liveliestMix(const cv::Mat_<cv::Vec3b>& colours, const cv::Mat_<std::uint8_t>& mask) {
  constexpr int reach = 3;
  const int step = std::max(1, cvRound(std::sqrt(colours.total()) / 200));
  Mat3 spread = Mat3::Constant(1e-6);
  for (int y = 0; y + reach < colours.rows; y += step) {
    for (int x = 0; x + reach < colours.cols; x += step) {
      if (mask(y, x) != 0) {
        for (const cv::Vec3b& other : {colours(y, x + reach), colours(y + reach, x)}) {
          const Vec3 change(cv::Vec3d(cv::Vec3d(other) - cv::Vec3d(colours(y, x))).val);
          spread += change * change.transpose();
        }
      }
    }
  }
  Eigen::Vector3f mix = Eigen::SelfAdjointEigenSolver<Mat3>()
                            .computeDirect(spread)
                            .eigenvectors()
                            .col(2)
                            .cast<float>();
  mix /= std::copysign(std::numbers::sqrt3_v<float>, mix.sum());
  return cv::Matx13f(mix.data());
}

}  // namespace

OutlinedArea::OutlinedArea(const Image& photo, const Ring& corners)
    : outline(checked(photo, corners)) {
  constexpr int fraction_bits = 4;
  const Box2 bounds = boundsOf(Region{outline});
  origin = bounds.min().cast<int>();
  const Eigen::Vector2i size =
      bounds.max().array().ceil().cast<int>().min(Eigen::Array2i(photo.width, photo.height)) -
      origin.array();
  mask.setZero(size.x(), size.y());
  values.resize(size.x(), size.y());
  const cv::Mat inside(size.y(), size.x(), CV_8U, mask.data());
  std::vector<cv::Point> points(outline.size());
  std::ranges::transform(outline, points.begin(), [&](const Vec2& corner) {
    const Vec2 fixed = ((corner - origin.cast<double>()).array() - 0.5) * (1U << fraction_bits);
    return cv::Point(cvRound(fixed.x()), cvRound(fixed.y()));
  });
  cv::fillPoly(inside, std::vector{points}, 1, cv::LINE_8, fraction_bits);
  const cv::Mat_<cv::Vec3b> colours =
      facade::matOf(photo)({origin.x(), origin.y(), size.x(), size.y()});
  const cv::Matx13f mix = liveliestMix(colours, inside);
  for (int y = 0; y < size.y(); ++y) {
    std::transform(colours[y], colours[y] + size.x(), &values(0, y),
                   [&](const cv::Vec3b& colour) { return (mix * cv::Vec3f(colour))[0]; });
  }
}

float OutlinedArea::valueAt(const Vec2& pixel) const {
  const Eigen::Array2i last(values.rows() - 1, values.cols() - 1);
  const Eigen::Array2f at =
      ((pixel - origin.cast<double>()).array() - 0.5).cast<float>().max(0).min(last.cast<float>());
  const Eigen::Array2i low = at.cast<int>();
  const Eigen::Array2i high = (low + 1).min(last);
  const Eigen::Array2f part = at - low.cast<float>();
  const auto row = [&](int y) {
    return values(low.x(), y) + part.x() * (values(high.x(), y) - values(low.x(), y));
  };
  return row(low.y()) + part.y() * (row(high.y()) - row(low.y()));
}

bool OutlinedArea::holds(const Vec2& pixel) const {
  const Eigen::Array2d at = pixel - origin.cast<double>();
  return (at >= 0).all() && (at < Eigen::Array2d(mask.rows(), mask.cols())).all() &&
         mask(static_cast<int>(at.x()), static_cast<int>(at.y())) != 0;
}

}  // namespace mullion::stripes
