#include "capture/mesh/swatches.h"

#include "core/image/codecs.h"
#include "core/image/resize.h"

namespace mullion::mesh {

Vec3 Swatches::colourAt(const Triangle& triangle, const Vec3& weights) {
  constexpr int side = 256;
  if (triangle.material->picture.empty()) {
    return triangle.material->rgb;
  }
  Image& image = images_[triangle.material];
  if (image.empty()) {
    image = resized(decodeImage(triangle.material->picture, side), side, side);
  }
  Vec2 uv = Vec2::Zero();
  for (int i = 0; i < 3; ++i) {
    uv += weights[i] * triangle.corners[i].uv.cast<double>();
  }
  const Eigen::Array2i pixel =
      (side * (uv.array() - uv.array().floor())).cast<int>().max(0).min(side - 1);
  return Eigen::Vector3<std::uint8_t>(image.at(pixel.x(), pixel.y())).cast<double>() / 255;
}

}  // namespace mullion::mesh
