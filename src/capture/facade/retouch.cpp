#include "capture/facade/retouch.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/random.h"

namespace mullion::facade {
namespace {

constexpr int margin_px = 6;
/// At a lower resolution, single pixels show from across a street.
constexpr double least_retouched_pixels_per_m = 56;
/// Makes up for the coarser photos that a material is pieced from.
constexpr double sharpening = 0.5;
constexpr int greatest_retouched_side_px = 2048;

/// Removes chroma noise: small local differences of hue, from the sensor and its JPEG.
void calmHues(cv::Mat_<cv::Vec3b>& picture) {
  constexpr int mottle = 6;
  cv::Mat_<cv::Vec3b> around;
  cv::cvtColor(picture, picture, cv::COLOR_RGB2YCrCb);
  cv::blur(picture, around, {2 * margin_px - 1, 2 * margin_px - 1});
  for (int i = 0; i < picture.rows * picture.cols; ++i) {
    const cv::Vec3i stray = cv::Vec3i(picture(i)) - cv::Vec3i(around(i));
    // Where lightness changes too, it is an edge.
    const int strength = stray.dot(stray) - stray[0] * stray[0] * 7 / 8;
    const float kept =
        static_cast<float>(strength) / static_cast<float>(strength + mottle * mottle);
    for (const int channel : {1, 2}) {
      picture(i)[channel] = cv::saturate_cast<std::uint8_t>(
          static_cast<float>(around(i)[channel]) + kept * static_cast<float>(stray[channel]));
    }
  }
  cv::cvtColor(picture, picture, cv::COLOR_YCrCb2RGB);
}

void addGrain(Image& image) {
  constexpr double grain = 0.02;
  Random random(1);
  for (std::size_t i = 0; i < image.rgb.size(); i += 3) {
    const double gain = 1 + random.uniform(-grain, grain);
    for (std::size_t k = i; k < i + 3; ++k) {
      image.rgb[k] = cv::saturate_cast<std::uint8_t>(image.rgb[k] * gain);
    }
  }
}

}  // namespace

Image retouched(const Image& image, double pixels_per_m, Sizing sizing) {
  const auto border = [&](int axis) {
    return variesAlong(sizing, axis) ? cv::BORDER_WRAP : cv::BORDER_REPLICATE;
  };
  cv::Mat wide;
  cv::Mat_<cv::Vec3b> picture;
  cv::copyMakeBorder(matOf(image), wide, 0, 0, margin_px, margin_px, border(0));
  cv::copyMakeBorder(wide, picture, margin_px, margin_px, 0, 0, border(1));
  calmHues(picture);
  if (sizing == Sizing::variable) {
    cv::Mat soft;
    cv::GaussianBlur(picture, soft, {5, 5}, 1);
    cv::addWeighted(picture, 1 + sharpening, soft, -sharpening, 0, picture);
  }
  const int zoom =
      std::max(std::min(cvRound(least_retouched_pixels_per_m / pixels_per_m),
                        greatest_retouched_side_px / std::max(image.width, image.height)),
               1);
  cv::resize(picture, picture, {}, zoom, zoom, cv::INTER_CUBIC);
  Image result = imageOf(picture(
      cv::Rect(zoom * margin_px, zoom * margin_px, zoom * image.width, zoom * image.height)));
  if (zoom > 1) {
    addGrain(result);
  }
  return result;
}

}  // namespace mullion::facade
