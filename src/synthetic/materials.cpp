#include "synthetic/materials.h"

#include <algorithm>
#include <cmath>

#include "synthetic/noise.h"

namespace mullion::synthetic {
namespace {

/// A factor around 1, for noise from 0 to 1.
double varied(double noise, double amount) {
  return 1 + amount * (2 * noise - 1);
}

/// Where a point lies among units that are laid in courses, each shifted by half a unit.
struct Unit {
  double column = 0;
  double course = 0;
  /// Metres from the unit's lower left corner.
  double x = 0;
  double y = 0;

  double noise(std::uint64_t seed) const { return cellNoise(column, course, seed); }
};

Unit unitAt(const SurfacePoint& point, double length, double height) {
  // Off the round numbers, so that no level face lies wholly in a joint's edge.
  const double v = point.v / height + 0.013;
  const double u = point.u / length + 0.5 * std::floor(v) + 0.013;
  return {std::floor(u), std::floor(v), fractionOf(u) * length, fractionOf(v) * height};
}

/// Blotches, and the streaks that rain leaves.
double weathering(const SurfacePoint& point, double amount) {
  return varied(fractalNoise(0.6 * point.u, 0.6 * point.v, 2, 11), amount) *
         varied(smoothNoise(5 * point.u, 0.45 * point.v, 14), 0.4 * amount);
}

Rgb grassColour(double dryness) {
  return mix({0.085, 0.14, 0.035}, {0.175, 0.195, 0.065}, dryness);
}

Surface pane(const SurfacePoint& point, const Rgb& behind) {
  // Each pane leans its own way, and ripples.
  const auto lean = [&](std::uint64_t seed) {
    return 0.022 * (cellNoise(point.u / 0.33, point.v / 0.5, seed) - 0.5) +
           0.02 * (smoothNoise(4 * point.u, 4 * point.v, seed) - 0.5);
  };
  return {.albedo = behind, .mirror = 0.13, .tilt = {lean(31), lean(32)}};
}

}  // namespace

Material plain(const Rgb& colour) {
  return {[=](const SurfacePoint&) { return Surface{colour}; }};
}

Material glossPaint(const Rgb& colour) {
  return {[=](const SurfacePoint&) { return Surface{.albedo = colour, .mirror = 0.025}; }};
}

Material brickwork(const Rgb& colour) {
  return {[=](const SurfacePoint& point) {
    constexpr double stretcher = 0.225;
    constexpr double course = 0.075;
    constexpr double joint = 0.01;
    const Unit pair = unitAt(point, 1.5 * stretcher, course);
    const bool header = pair.x > stretcher;
    const double stain = weathering(point, 0.2);
    if (pair.y < joint || pair.x - (header ? stretcher : 0) < joint) {
      // The brick above shades the top of a bed joint.
      const double shade = pair.y > 0.7 * joint && pair.y < joint ? 0.5 : 1;
      return Surface{Rgb(0.42, 0.36, 0.28) * stain * shade};
    }
    const std::uint64_t seed = header ? 3 : 6;
    const double firing = pair.noise(seed);
    const Rgb pale = colour * Rgb(1.3, 1.65, 1.55);
    const Rgb burnt = colour * Rgb(0.45, 0.65, 1.0);
    const Rgb clay = mix(mix(colour, pale, smoothStep(0.55, 1.1, firing)), burnt,
                         1 - smoothStep(-0.1, header ? 0.45 : 0.22, firing));
    const double grain = varied(smoothNoise(45 * point.u, 60 * point.v, 9), 0.14);
    return Surface{clay * (varied(pair.noise(seed + 1), 0.14) * grain * stain)};
  }};
}

Material stonework(const Rgb& colour, double block_length, double block_height) {
  return {[=](const SurfacePoint& point) {
    constexpr double joint = 0.008;
    const Unit block = unitAt(point, block_length, block_height);
    const double shade = block.x < joint || block.y < joint ? 0.55 : varied(block.noise(17), 0.08);
    const double grain = varied(fractalNoise(9 * point.u, 12 * point.v, 2, 18), 0.1);
    return Surface{colour * (shade * grain * weathering(point, 0.17))};
  }};
}

Material slates() {
  return {[](const SurfacePoint& point) {
    constexpr double exposed = 0.24;
    const Unit slate = unitAt(point, 0.32, exposed);
    const Rgb stone = mix(Rgb(0.085, 0.097, 0.12), Rgb(0.118, 0.11, 0.122), slate.noise(21));
    const double lichen = smoothStep(0.58, 0.85, fractalNoise(0.9 * point.u, 0.5 * point.v, 3, 22));
    const bool gap = slate.x < 0.012 || slate.y > exposed - 0.025 - 0.02 * slate.noise(26);
    const double shade = gap ? 0.35 : varied(slate.noise(25), 0.24);
    return Surface{mix(stone, Rgb(0.16, 0.155, 0.11), 0.6 * lichen) *
                   (shade * weathering(point, 0.2))};
  }};
}

Material clayTiles() {
  return {[](const SurfacePoint& point) {
    constexpr double width = 0.24;
    constexpr double exposed = 0.22;
    const Unit tile = unitAt(point, width, exposed);
    const Rgb clay = mix(Rgb(0.2, 0.062, 0.034), Rgb(0.34, 0.125, 0.055), tile.noise(91));
    // The course above has rounded tails, which meet over this tile's middle.
    const double tail = 0.035 + 0.2 * std::pow(0.5 - std::abs(tile.x / width - 0.5), 2);
    const double shade = tile.x < 0.012 || tile.y > exposed - tail ? 0.35 : 1;
    return Surface{clay * (shade * weathering(point, 0.22))};
  }};
}

Material mottled(const Rgb& colour, double weathered) {
  return {[=](const SurfacePoint& point) {
    const double grain = varied(fractalNoise(7 * point.u, 7 * point.v, 3, 95), 0.8 * weathered);
    return Surface{colour * (grain * weathering(point, weathered))};
  }};
}

Material solarGlass(const Rgb& behind, double mirror) {
  return {[=](const SurfacePoint& point) {
    const auto lean = [&](std::uint64_t seed) {
      return 0.014 * (smoothNoise(0.9 * point.u, 0.7 * point.v, point.seed + seed) - 0.5);
    };
    return Surface{
        .albedo = behind, .mirror = mirror, .tint = {0.4, 0.82, 0.88}, .tilt = {lean(0), lean(1)}};
  }};
}

Material glass(const Rgb& behind) {
  return {[=](const SurfacePoint& point) { return pane(point, behind); }};
}

Material curtainedGlass(const Rgb& cloth) {
  return {[=](const SurfacePoint& point) {
    return pane(point, cloth * varied(smoothNoise(24 * point.u, 0.5 * point.v, 33), 0.65));
  }};
}

Material flagstones() {
  return {[](const SurfacePoint& point) {
    const Unit flag = unitAt(point, 0.9, 0.6);
    if (flag.x < 0.018 || flag.y < 0.022) {
      return Surface{Rgb(0.075, 0.075, 0.05)};
    }
    const Rgb stone = mix(Rgb(0.33, 0.29, 0.225), Rgb(0.27, 0.26, 0.235), flag.noise(41));
    return Surface{stone * (varied(flag.noise(42), 0.12) *
                            varied(fractalNoise(2 * point.u, 2 * point.v, 5, 43), 0.3))};
  }};
}

Material gravel() {
  return {[](const SurfacePoint& point) {
    return Surface{Rgb(0.34, 0.28, 0.2) *
                   (varied(cellNoise(55 * point.u, 30 * point.v, 51), 0.65) *
                    varied(fractalNoise(0.5 * point.u, 1.2 * point.v, 4, 52), 0.22))};
  }};
}

double lawnDryness(const Vec2& place) {
  return smoothStep(0.25, 0.85, fractalNoise(0.35 * place.x(), 0.35 * place.y(), 4, 61));
}

Material lawn() {
  return {[](const SurfacePoint& point) {
    const double mowing = smoothStep(0.15, 0.35, std::abs(fractionOf(point.u / 2.4) - 0.5));
    const double tufts = smoothNoise(14 * point.u, 14 * point.v, 66);
    return Surface{grassColour(lawnDryness({point.u, point.v})) *
                   (varied(mowing, 0.1) * varied(tufts, 0.3))};
  }};
}

Material grassBlade(double dryness) {
  return {[=](const SurfacePoint&) {
    return Surface{.albedo = 1.1 * grassColour(dryness), .translucency = 0.8};
  }};
}

Material foliage(const Rgb& colour) {
  return {.surface =
              [=](const SurfacePoint& point) {
                const double age = cellNoise(point.seed, 0, 71);
                return Surface{.albedo = colour * mix(Rgb(0.6, 0.7, 0.8), Rgb(1.5, 1.3, 1.1), age),
                               .translucency = 0.7};
              },
          .vegetation = true};
}

Material bark() {
  return {.surface =
              [](const SurfacePoint& point) {
                return Surface{Rgb(0.115, 0.092, 0.066) *
                               varied(fractalNoise(28 * point.u, 4 * point.v, 2, 81), 0.7)};
              },
          .vegetation = true};
}

}  // namespace mullion::synthetic
