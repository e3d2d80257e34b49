#include "capture/stripes/terminals.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/image/codecs.h"

namespace mullion::stripes {

Terminal picturedTerminal(const std::string& name, CellKind kind, Sizing sizing, const Vec2& size_m,
                          const std::vector<Image>& pictures) {
  constexpr int quality = 92;
  PhotoPatch area;
  for (const Image& picture : pictures) {
    area.variants.push_back({.views = {area.views.size()}});
    area.views.push_back({.picture = encodeJpeg(picture, quality)});
  }
  return {name, kind, sizing, size_m.cwiseMax(0.02), std::move(area)};
}

Terminal plainTerminal(const std::string& name, CellKind kind, const Vec3& colour) {
  constexpr int side = 32;
  Image picture = Image::black(side, side);
  Random random(1);
  for (int i = 0; i < side * side; ++i) {
    Eigen::Vector3<std::uint8_t>::Map(picture.at(i % side, i / side)) =
        (random.uniform(0.97, 1.03) * colour).cwiseMin(255).cast<std::uint8_t>();
  }
  return picturedTerminal(name, kind, Sizing::variable, {3, 3}, {picture});
}

}  // namespace mullion::stripes
