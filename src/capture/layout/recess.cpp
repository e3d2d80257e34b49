#include "capture/layout/recess.h"

#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::layout {
namespace {

using Plane = cv::Mat_<float>;

/// The view's fine detail, normalised against the photo's exposure.
Plane detailOf(const facade::MaskedImage& view) {
  cv::Mat grey;
  cv::cvtColor(facade::matOf(view.image), grey, cv::COLOR_RGB2GRAY);
  Plane detail;
  cv::log(Plane(grey) + 20, detail);
  Plane smooth;
  cv::blur(detail, smooth, {9, 9});
  detail -= smooth;
  detail.setTo(0, ~facade::maskOf(view));
  return detail;
}

/// The view as it would be rectified on a plane so far behind the wall.
Plane setBack(const Plane& detail, const Vec3& eye, const Vec2& size, double depth_m) {
  const double part = depth_m / (eye.z() + depth_m);
  const cv::Matx23d source(1 - part, 0, part * detail.cols * eye.x() / size.x(), 0, 1 - part,
                           part * detail.rows * (1 - eye.y() / size.y()));
  Plane moved;
  cv::warpAffine(detail, moved, source, detail.size(), cv::INTER_LINEAR | cv::WARP_INVERSE_MAP);
  return moved;
}

}  // namespace

SummedAreaTable recessIn(const std::vector<facade::MaskedImage>& views,
                         const std::vector<Vec3>& eyes, const Vec2& size) {
  constexpr double noise = 0.01;
  if (views.size() < 2) {
    return {};
  }
  std::vector<Plane> details(views.size());
  std::ranges::transform(views, details.begin(), detailOf);
  const auto disagreement = [&](double depth_m) {
    const Plane first = setBack(details[0], eyes[0], size, depth_m);
    Plane sum(first.size(), 0);
    for (std::size_t i = 1; i < views.size(); ++i) {
      sum += cv::abs(setBack(details[i], eyes[i], size, depth_m) - first) /
             static_cast<double>(views.size() - 1);
    }
    cv::blur(sum, sum, {11, 11});
    return sum;
  };
  const Plane on_wall = disagreement(0);
  Plane least = on_wall.clone();
  for (const double depth_m : {0.1, 0.2, 0.35}) {
    cv::min(static_cast<const cv::Mat&>(least), disagreement(depth_m), least);
  }
  const Plane gain((on_wall - least) / (on_wall + noise));
  return {Eigen::ArrayXXf::Map(gain[0], gain.cols, gain.rows), size};
}

}  // namespace mullion::layout
