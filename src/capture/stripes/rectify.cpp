#include "capture/stripes/rectify.h"

#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/error.h"

namespace mullion::stripes {

facade::MaskedImage rectified(const Image& photo, const Camera& camera,
                              const ParametricSurface& surface, const Vec2& size_px,
                              const Ring& outline) {
  constexpr int coarse = 8;
  constexpr int longest_px = 4096;
  const cv::Size size(std::clamp(cvRound(size_px.x()), 2, longest_px),
                      std::clamp(cvRound(size_px.y()), 2, longest_px));
  // The surface is smooth, so few points are projected, with a border to interpolate from.
  cv::Mat_<cv::Vec2f> few(size.height / coarse + 3, size.width / coarse + 3);
  for (int y = 0; y < few.rows; ++y) {
    for (int x = 0; x < few.cols; ++x) {
      const Vec2 at(coarse * (x - 0.5) / size.width, 1 - coarse * (y - 0.5) / size.height);
      const Eigen::Vector2f pixel =
          camera.project(surface(at)).value_or(Vec2(-1e4, -1e4)).cast<float>().array() - 0.5F;
      few(y, x) = {pixel.x(), pixel.y()};
    }
  }
  cv::Mat sources;
  cv::resize(few, sources, {}, coarse, coarse, cv::INTER_LINEAR);
  sources = sources({{coarse, coarse}, size});
  facade::MaskedImage picture{Image::black(size.width, size.height),
                              std::vector<std::uint8_t>(size.area())};
  cv::remap(facade::matOf(photo), facade::matOf(picture.image), sources, {}, cv::INTER_CUBIC,
            cv::BORDER_REPLICATE);
  if (outline.empty()) {
    cv::inRange(sources, cv::Scalar(-0.5, -0.5), cv::Scalar(photo.width - 0.5, photo.height - 0.5),
                facade::maskOf(picture));
    return picture;
  }
  std::vector<cv::Point> corners(outline.size());
  std::ranges::transform(outline, corners.begin(), [](const Vec2& corner) {
    return cv::Point(cvRound(corner.x() - 0.5), cvRound(corner.y() - 0.5));
  });
  const cv::Mat inside = cv::Mat::zeros(photo.height, photo.width, CV_8U);
  cv::fillPoly(inside, std::vector{corners}, 255);
  cv::remap(inside, facade::maskOf(picture), sources, {}, cv::INTER_NEAREST);
  return picture;
}

Vec2 sizeInPhoto(const Camera& camera, const ParametricSurface& surface) {
  constexpr double step = 0.01;
  constexpr double longest_px = 2600;
  const auto pixel = [&](const Vec2& at) {
    return camera.project(surface(at)).value_or(Vec2::Zero());
  };
  Vec2 size = Vec2::Constant(4);
  for (const Vec2& at : {Vec2(0, 0.5), Vec2(0.5, 0.5), Vec2(1 - step, 0.5)}) {
    size = size.cwiseMax(Vec2((pixel(at + Vec2(step, 0)) - pixel(at)).norm(),
                              (pixel(at + Vec2(0, step)) - pixel(at)).norm()) /
                         step);
  }
  return size.cwiseMin(longest_px);
}

Stripes stripesOn(const Image& photo, const Camera& camera, const ParametricSurface& surface,
                  const Vec2& size_px, const Ring& outline, const StripeOverrides& overrides) {
  const facade::MaskedImage flat = rectified(photo, camera, surface, size_px, outline);
  std::vector<std::vector<cv::Point>> contours;
  cv::findContours(facade::maskOf(flat), contours, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  if (contours.empty()) {
    fail("the outline is not in the photo");
  }
  std::vector<cv::Point> corners;
  cv::approxPolyDP(
      std::ranges::max(contours, {}, [](const auto& one) { return cv::contourArea(one); }), corners,
      2, true);
  Ring own(corners.size());
  std::ranges::transform(corners, own.begin(),
                         [](const cv::Point& at) { return Vec2(at.x + 0.5, at.y + 0.5); });
  Stripes found = findStripes(flat.image, own, overrides).front();
  for (Polyline& border : found.borders) {
    for (Vec2& point : border) {
      point = {point.x() / flat.image.width, 1 - point.y() / flat.image.height};
    }
  }
  return found;
}

Stripes inPhoto(Stripes stripes, const Camera& camera, const ParametricSurface& surface) {
  for (Polyline& border : stripes.borders) {
    for (Vec2& point : border) {
      point = camera.project(surface(point)).value_or(camera.lens.principal_px);
    }
  }
  const Polyline& middle = stripes.borders[stripes.borders.size() / 2];
  const Vec2 chord = middle.back() - middle.front();
  stripes.direction_degrees = degrees(std::atan2(-chord.y(), chord.x()));
  return stripes;
}

}  // namespace mullion::stripes
