#include "core/scenery/scenery.h"

#include <algorithm>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

/// As far as instances keep a millimetre's precision.
constexpr double greatest_place_m = 50'000;
constexpr std::size_t most_plants = 5'000;
constexpr std::size_t most_points = 100'000;

void checkRange(std::string_view what, double value, double least, double most) {
  if (std::isnan(value) || value < least || value > most) {
    fail("{} is {:g}; it must be from {:g} to {:g}", what, value, least, most);
  }
}

void checkPlace(const Vec2& place) {
  checkRange("its x", place.x(), -greatest_place_m, greatest_place_m);
  checkRange("its y", place.y(), -greatest_place_m, greatest_place_m);
}

void validate(const Landscape& landscape) {
  std::size_t points = 0;
  for (std::size_t i = 0; i < landscape.strokes.size(); ++i) {
    const GroundStroke& stroke = landscape.strokes[i];
    within(fmt::format("ground stroke {}", i + 1), [&] {
      checkRange("its width", stroke.width_m, 0.1, 200);
      if (stroke.points.empty()) {
        fail("it has no points");
      }
      std::ranges::for_each(stroke.points, checkPlace);
    });
    points += stroke.points.size();
  }
  if (points > most_points || landscape.plants.size() > most_plants) {
    fail("a landscape holds at most {} plants and {} points of strokes", most_plants, most_points);
  }
  for (std::size_t i = 0; i < landscape.plants.size(); ++i) {
    within(fmt::format("plant {}", i + 1), [&] {
      checkRange("its height", landscape.plants[i].height_m, 0.1, 60);
      checkPlace(landscape.plants[i].place);
    });
  }
}

}  // namespace

double Plant::radiusM() const {
  return height_m * (kind == PlantKind::tree ? 0.36 : 0.7);
}

Vec3 Light::direction() const {
  const double azimuth = radians(azimuth_degrees);
  const double elevation = radians(elevation_degrees);
  return {std::sin(azimuth) * std::cos(elevation), -std::cos(azimuth) * std::cos(elevation),
          std::sin(elevation)};
}

double Light::lampDistance(const Box3& buildings) const {
  return lamp_distance_m.value_or(buildings.isEmpty() ? 1 : 2 * buildings.diagonal().norm());
}

void validate(const Scenery& scenery) {
  validate(scenery.landscape);
  checkRange("the sun's azimuth", scenery.light.azimuth_degrees, -360, 360);
  checkRange("the sun's elevation", scenery.light.elevation_degrees, 1, 90);
  checkRange("the lamp's distance", scenery.light.lamp_distance_m.value_or(1), 1, greatest_place_m);
  checkRange("the ink's threshold", scenery.pen.threshold, 0, 1);
  checkRange("the line weight", scenery.pen.weight, 0.25, 4);
}

}  // namespace mullion::inline core
