#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/names.h"
#include "core/geometry/vectors.h"
#include "mullion/look.h"

namespace mullion::inline core {

/// What lies on the ground. Painting it `bare` erases.
enum class Cover : std::uint8_t { bare, grass, paving, road };
constexpr EnumNames<Cover, 4> cover_names{{"bare", "grass", "paving", "road"}};

enum class PlantKind : std::uint8_t { bush, tree };
constexpr EnumNames<PlantKind, 2> plant_kinds{{"bush", "tree"}};

constexpr EnumNames<Sky, 4> sky_names{{"clear", "clouds", "overcast", "evening"}};

/// The path of a round brush over the ground.
struct GroundStroke {
  Cover cover = Cover::grass;
  double width_m = 1;
  std::vector<Vec2> points;

  bool operator==(const GroundStroke&) const = default;
};

/// A cloud of leaves, whose shape follows from its place.
struct Plant {
  PlantKind kind = PlantKind::bush;
  Vec2 place = Vec2::Zero();
  double height_m = 1;

  double radiusM() const;
  bool operator==(const Plant&) const = default;
};

struct Landscape {
  /// Wherever no stroke lies.
  Cover ground = Cover::bare;
  /// The later lie over the earlier.
  std::vector<GroundStroke> strokes;
  std::vector<Plant> plants;

  bool operator==(const Landscape&) const = default;
};

/// The sun. In the ink look it is a lamp, which stands the same way from the buildings' middle.
struct Light {
  /// 0 shines on the front and 90 on the right. The default gives the usual view a lit side, a
  /// shaded one, and the shadow.
  double azimuth_degrees = -32;
  double elevation_degrees = 38;
  /// If not given, twice the buildings' diagonal.
  std::optional<double> lamp_distance_m;

  /// The unit direction towards it.
  Vec3 direction() const;
  double lampDistance(const Box3& buildings) const;
  bool operator==(const Light&) const = default;
};

struct Pen {
  /// From 0 to 1: the higher, the more a feature must stand out to be drawn.
  double threshold = 0.5;
  /// Scales every line's width.
  double weight = 1;

  bool operator==(const Pen&) const = default;
};

/// All that a picture shows besides buildings.
struct Scenery {
  Landscape landscape;
  Sky sky = Sky::clear;
  Light light;
  Pen pen;

  bool operator==(const Scenery&) const = default;
};

/// Throws Error, naming the part, if a number is out of its range.
void validate(const Scenery& scenery);

}  // namespace mullion::inline core
