#include "capture/facade/thumbnail.h"

#include <algorithm>
#include <array>

#include "core/base/statistics.h"

namespace mullion::facade {

Thumbnail thumbnailOf(const Image& image, const std::vector<std::uint8_t>& mask,
                      double pixels_per_m) {
  constexpr double least_shown_part = 0.4;
  const double patch_px = std::max(Thumbnail::patch_m * pixels_per_m, 1.0);
  Thumbnail thumbnail{static_cast<int>(std::ceil(image.width / patch_px)),
                      static_cast<int>(std::ceil(image.height / patch_px))};
  for (int row = 0; row < thumbnail.height; ++row) {
    const int top = row * image.height / thumbnail.height;
    const int bottom = (row + 1) * image.height / thumbnail.height;
    for (int column = 0; column < thumbnail.width; ++column) {
      const int left = column * image.width / thumbnail.width;
      const int right = (column + 1) * image.width / thumbnail.width;
      std::array<int, 3> sum{};
      int count = 0;
      for (int y = top; y < bottom; ++y) {
        for (std::size_t i = y * image.width + left, end = i + right - left; i < end; ++i) {
          if (mask[i] != 0) {
            sum = {sum[0] + image.rgb[3 * i], sum[1] + image.rgb[3 * i + 1],
                   sum[2] + image.rgb[3 * i + 2]};
            ++count;
          }
        }
      }
      thumbnail.colours.emplace_back();
      if (count > least_shown_part * (right - left) * (bottom - top)) {
        thumbnail.colours.back() = Vec3(sum[0], sum[1], sum[2]) / count;
      }
    }
  }
  thumbnail.foreign.resize(thumbnail.colours.size());
  return thumbnail;
}

Vec3 medianColour(const std::vector<Vec3>& colours) {
  Vec3 median;
  std::vector<double> values(colours.size());
  for (int channel = 0; channel < 3; ++channel) {
    std::ranges::transform(colours, values.begin(),
                           [&](const Vec3& colour) { return colour[channel]; });
    median[channel] = medianOf(values);
  }
  return median;
}

}  // namespace mullion::facade
