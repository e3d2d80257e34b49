#include <algorithm>

#include "core/base/random.h"
#include "core/scenery/foliage.h"
#include "core/scenery/ground.h"
#include "core/scenery/noise.h"
#include "core/scenery/textures.h"
#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

bool isGround(std::uint32_t id) {
  return id >= gl::SurfaceMap::ground && id < gl::SurfaceMap::leaves;
}

std::uint32_t idOf(Cover cover) {
  return gl::SurfaceMap::ground + static_cast<std::uint32_t>(cover);
}

Vec3 onGround(const Vec2& point, double ground_z) {
  return {point.x(), point.y(), ground_z};
}

/// Visits scattered places, `spacing` units apart, that show this id.
void scatter(
    const LineCanvas& canvas, double spacing, std::uint32_t id,
    const std::function<void(const Vec2& pixel, std::size_t index, Random& random)>& visit) {
  const double step = spacing * canvas.unit();
  for (int row = 0; row * step < canvas.map().height; ++row) {
    for (int column = 0; column * step < canvas.map().width; ++column) {
      Random random((std::uint64_t{id} << 40U) + (static_cast<std::uint64_t>(row) << 20U) + column);
      const Vec2 pixel = step * Vec2{column + random.uniform(), row + random.uniform()};
      if (const std::size_t index = canvas.indexAt(pixel); canvas.map().ids[index] == id) {
        visit(pixel, index, random);
      }
    }
  }
}

/// Small arcs: many in the shade and round each mass of leaves, few in the light.
void drawLeaves(LineCanvas& canvas) {
  const gl::SurfaceMap& map = canvas.map();
  scatter(canvas, 2.7, gl::SurfaceMap::leaves,
          [&](const Vec2& pixel, std::size_t index, Random& random) {
            const double depth = map.depths_m[index];
            const double radius = std::clamp(0.07 * canvas.camera().lens.focal_px / depth,
                                             1.7 * canvas.unit(), 4 * canvas.unit());
            Vec2 outward = Vec2::Zero();
            for (const Vec2& way : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
              const std::size_t other = canvas.indexAt(pixel + 3 * canvas.unit() * way);
              const bool is_behind = map.depths_m[other] >
                                     depth + (map.ids[other] == gl::SurfaceMap::leaves ? 1.5 : 0);
              outward += is_behind ? way : Vec2::Zero();
            }
            const double darkness = 1 - canvas.brightnessAt(index);
            const double density =
                (outward.isZero() ? 0.03 + 1.2 * darkness * darkness * darkness : 0.85) * 1.7 *
                canvas.unit() / radius;
            if (!random.chance(density)) {
              return;
            }
            const double heading =
                (outward.isZero() ? radians(90) : std::atan2(outward.y(), outward.x())) +
                random.normal(0.6);
            const double size = radius * random.uniform(0.8, 1.3);
            const auto point = [&](int step) {
              return Vec2(pixel +
                          Eigen::Rotation2Dd(heading + radians(55) * (step - 1.5)) * Vec2(size, 0));
            };
            for (int step = 0; step < 3; ++step) {
              canvas.draw({point(step), point(step + 1)}, 0.75);
            }
          });
}

void drawLimbs(LineCanvas& canvas, const std::vector<Limb>& limbs) {
  for (const Limb& limb : limbs) {
    const Vec3 side = (limb.axis.to - limb.axis.from)
                          .cross(limb.axis.from - canvas.camera().pose.centre)
                          .normalized();
    for (const double way : {-1, 1}) {
      canvas.follow(
          {limb.axis.from + way * limb.foot_radius_m * side,
           limb.axis.to + way * limb.tip_radius_m * side},
          [&](const LineCanvas::LineSample& sample) { return canvas.isSeen(sample) ? 1.1 : 0; });
    }
  }
}

/// Tufts of grass and flecks on the road, which fade with distance.
void drawCovers(LineCanvas& canvas, double ground_z) {
  const Camera& camera = canvas.camera();
  const auto place_of = [&](const Vec2& pixel) {
    const Vec3 ray = camera.rayThrough(pixel);
    return Vec3(camera.pose.centre +
                ray * (ground_z - camera.pose.centre.z()) / std::min(ray.z(), -1e-6));
  };
  scatter(canvas, 7, idOf(Cover::grass),
          [&](const Vec2& pixel, std::size_t /*index*/, Random& random) {
            const Vec3 place = place_of(pixel);
            const double height = 0.12 * camera.lens.focal_px / (place - camera.pose.centre).norm();
            const double lushness = 0.16 + 0.3 * smoothNoise(place.x() / 3, place.y() / 3, 3);
            if (!random.chance(lushness * std::min(height / canvas.unit(), 1.0))) {
              return;
            }
            const double size = std::clamp(height, 2 * canvas.unit(), 7 * canvas.unit());
            for (int blade = random.between(2, 4); blade > 0; --blade) {
              const Vec2 root = pixel + Vec2(0.55 * size * blade, 0);
              canvas.draw(
                  {root, root + size * Vec2{random.normal(0.25), -random.uniform(0.5, 1.1)}}, 0.55);
            }
          });
  scatter(
      canvas, 8, idOf(Cover::road), [&](const Vec2& pixel, std::size_t /*index*/, Random& random) {
        if (random.chance(0.3)) {
          canvas.followFlat({pixel, pixel + Vec2(canvas.unit() * random.uniform(2, 22), 0)},
                            [&](const LineCanvas::LineSample& sample) {
                              return canvas.map().ids[sample.index] == idOf(Cover::road) ? 0.45 : 0;
                            });
        }
      });
}

/// Joints, of which every other one stops where they would crowd.
void drawPaving(LineCanvas& canvas, double ground_z) {
  constexpr int lines = 40;
  constexpr int scales = 5;
  const gl::SurfaceMap& map = canvas.map();
  const Camera& camera = canvas.camera();
  if (std::ranges::count(map.ids, idOf(Cover::paving)) == 0) {
    return;
  }
  const double height = camera.pose.centre.z() - ground_z;
  const double finest =
      2 * paving_slab_m * std::exp2(std::max(0.0, std::floor(std::log2(height / 20))));
  for (int scale = 0; scale < scales; ++scale) {
    const double spacing = std::ldexp(finest, scale);
    const double farthest =
        std::sqrt(camera.lens.focal_px * height * spacing / (7 * canvas.unit()));
    const Vec2 middle =
        (camera.pose.centre.head<2>() / (2 * spacing)).array().round() * 2 * spacing;
    for (int line = 1 - 2 * lines; line < 2 * lines; line += 2) {
      for (int axis = 0; axis < 2; ++axis) {
        const Vec2 through = middle + line * spacing * Vec2::Unit(axis);
        const Vec2 half = farthest * Vec2::Unit(1 - axis);
        canvas.follow({onGround(through - half, ground_z), onGround(through + half, ground_z)},
                      [&](const LineCanvas::LineSample& sample) {
                        const Vec2 place = sample.pixel / (30 * canvas.unit());
                        return map.ids[sample.index] == idOf(Cover::paving) &&
                                       sample.depth_m < farthest &&
                                       smoothNoise(place.x(), place.y(), 5) > -0.3
                                   ? 0.45
                                   : 0;
                      });
      }
    }
  }
}

void drawKerbs(LineCanvas& canvas, const Landscape& landscape, double ground_z) {
  const gl::SurfaceMap& map = canvas.map();
  const GroundRegions regions = regionsOf(landscape);
  for (const Cover cover : {Cover::grass, Cover::paving, Cover::road}) {
    for (const Ring& ring : regions[static_cast<std::size_t>(cover)]) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        canvas.follow(
            {onGround(ring[i], ground_z), onGround(ring[(i + 1) % ring.size()], ground_z)},
            [&](const LineCanvas::LineSample& sample) {
              return isGround(map.ids[sample.index]) ? 0.85 : 0;
            });
      }
    }
  }
}

/// The horizon; and a cloudy sky as level lines about white clouds.
void drawSky(LineCanvas& canvas, double ground_z) {
  const gl::SurfaceMap& map = canvas.map();
  constexpr int sides = 8;
  constexpr double far_m = 1e6;
  const auto point = [&](int side) {
    return onGround(Eigen::Rotation2Dd(radians(360.0 * side / sides)) * Vec2(far_m, 0), ground_z);
  };
  for (int side = 0; side < sides; ++side) {
    canvas.follow({point(side), point(side + 1)}, [&](const LineCanvas::LineSample& sample) {
      return map.ids[sample.index] < gl::SurfaceMap::leaves ? 0.6 : 0;
    });
  }
  const double spacing = 4.5 * canvas.unit();
  for (int row = 0; row * spacing < map.height; ++row) {
    const double limit = 10 + 90 * hashed(row, 0, 4);
    canvas.followFlat(
        Segment2{{0, row * spacing}, {map.width, row * spacing}},
        [&](const LineCanvas::LineSample& sample) {
          if (map.ids[sample.index] != gl::SurfaceMap::sky ||
              map.brightness[sample.index] > limit) {
            return 0.0;
          }
          // Only the blue beside a cloud is drawn.
          const Vec2 reach = canvas.unit() * Vec2(0.6 * limit, 0.35 * limit);
          for (const Vec2& way : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
            const std::size_t other = canvas.indexAt(sample.pixel + reach.cwiseProduct(way));
            if (map.ids[other] == gl::SurfaceMap::sky && map.brightness[other] > 128) {
              return 0.4;
            }
          }
          return 0.0;
        });
  }
}

}  // namespace

void drawLandscape(LineCanvas& canvas, const Landscape& landscape, double ground_z) {
  drawSky(canvas, ground_z);
  if (landscape.ground != Cover::bare || !landscape.strokes.empty()) {
    drawCovers(canvas, ground_z);
    drawPaving(canvas, ground_z);
    drawKerbs(canvas, landscape, ground_z);
  }
  if (!landscape.plants.empty()) {
    drawLeaves(canvas);
    drawLimbs(canvas, grow(landscape.plants, ground_z).limbs);
  }
}

}  // namespace mullion::ink
