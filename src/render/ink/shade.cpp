#include <algorithm>

#include "core/scenery/noise.h"
#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

constexpr double hatch_width = 0.55;

/// Parallel lines across the paper, so that a tone is the same near and far.
struct Hatching {
  double angle_degrees = 0;
  double spacing = 1;
  /// Line after line in turn is drawn where the brightness is below these.
  std::array<double, 4> darker_than{};
};

void hatch(LineCanvas& canvas, const Hatching& hatching, const std::vector<char>& is_hatched) {
  /// A hand draws no longer line in one go.
  constexpr double longest = 70;
  const Vec2 size(canvas.map().width, canvas.map().height);
  const Vec2 along(std::cos(radians(hatching.angle_degrees)),
                   -std::sin(radians(hatching.angle_degrees)));
  const Vec2 across(-along.y(), along.x());
  const double spacing = hatching.spacing * canvas.unit();
  const double length = longest * canvas.unit();
  const int lines = static_cast<int>(size.dot(across.cwiseAbs()) / spacing) + 1;
  const int pieces = static_cast<int>(size.dot(along.cwiseAbs()) / length) + 2;
  for (int line = 0; line < lines; ++line) {
    const double usual = hatching.darker_than[line % 4];
    for (int piece = 0; piece < pieces && usual > 0; ++piece) {
      const auto jitter = [&](std::uint32_t seed) { return hashed(line, piece, seed) - 0.5; };
      const Vec2 start = size / 2 + (line - lines / 2.0 + 0.2 * jitter(1)) * spacing * across +
                         (piece - pieces / 2.0 + hashed(line, 0, 0) - 0.5) * length * along;
      const double limit = 255 * (usual + 0.04 * jitter(2));
      const gl::SurfaceMap& map = canvas.map();
      canvas.followFlat({start, start + (length - 2 * canvas.unit()) * along +
                                    0.3 * jitter(3) * spacing * across},
                        [&](const LineCanvas::LineSample& sample) {
                          return map.brightness[sample.index] < limit &&
                                         is_hatched[map.ids[sample.index]] != 0
                                     ? hatch_width
                                     : 0;
                        });
    }
  }
}

}  // namespace

void drawShade(LineCanvas& canvas, const std::vector<Vec3>& normals) {
  std::vector<char> walls(normals.size());
  std::vector<char> roofs(normals.size());
  std::vector<char> ground(normals.size());
  for (std::size_t id = gl::SurfaceMap::first_face; id < normals.size(); ++id) {
    (normals[id].z() > 0.2 ? roofs : walls)[id] = 1;
  }
  walls[gl::SurfaceMap::bark] = 1;
  std::fill(ground.begin() + gl::SurfaceMap::ground, ground.begin() + gl::SurfaceMap::leaves, 1);
  hatch(canvas, {58, 2.3, {0.56, 0.235, 0.42, 0.235}}, walls);
  hatch(canvas, {-35, 3.4, {0.19, 0.16, 0.19, 0.16}}, walls);
  hatch(canvas, {-62, 2.3, {0.6, 0.3, 0.47, 0.3}}, roofs);
  hatch(canvas, {0, 1.7, {0.8, 0.24, 0.5, 0.24}}, ground);
}

}  // namespace mullion::ink
