#include "support/towns.h"

#include <fmt/format.h>

#include "core/base/random.h"
#include "core/image/codecs.h"

namespace mullion::test {
namespace {

Terminal painted(const std::string& name, CellKind kind, Sizing sizing, std::uint8_t shade) {
  Image picture = Image::black(8, 8);
  std::ranges::fill(picture.rgb, shade);
  return {.name = name,
          .kind = kind,
          .sizing = sizing,
          .form = PhotoPatch::showing(encodePng(picture)),
          .fallback = sizing == Sizing::fixed ? "wall" : ""};
}

}  // namespace

Style townStyle() {
  std::vector terminals{painted("wall", CellKind::wall, Sizing::variable, 180),
                        painted("window", CellKind::window, Sizing::fixed, 40),
                        painted("door", CellKind::door, Sizing::fixed, 90),
                        painted("cornice", CellKind::trim, Sizing::variable_width, 230),
                        painted("slate", CellKind::roof, Sizing::variable, 110)};
  terminals[1].patch()->relief.depth_m = -0.2;
  terminals[3].patch()->relief.depth_m = 0.4;
  return {
      R"(Building --> comp(f) { side : Walls | roof : i("slate") | top : i("slate") | all : Wall }
Walls --> floors(Wall) { ~3 : Ground | { ~3 : Floor }* | 0.5 : i("cornice") }
Ground --> choose { entrance front(outer, outer, 12) : Entrance | left(outer, outer, 12) : Floor }
Entrance --> fit(x) { ~1 : Wall | 1.6 : i("door") | ~1 : Wall }
Floor --> fit(x) { ~1.5 : Wall | { 1.2 : Column | ~1.5 : Wall }* }
Column --> fit(y) { ~0.9 : Wall | 1.5 : i("window") | ~0.6 : Wall }
Wall --> i("wall")
)",
      terminals};
}

std::string featureOf(const Region& polygon, const std::string& properties) {
  std::vector<std::string> rings;
  for (const Ring& ring : polygon) {
    std::vector<std::string> points(ring.size() + 1);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = fmt::format("[{}]", fmt::join(ring[i % ring.size()], ","));
    }
    rings.push_back(fmt::format("[{}]", fmt::join(points, ",")));
  }
  return fmt::format(
      R"({{"type":"Feature","properties":{{{}}},"geometry":{{"type":"Polygon","coordinates":[{}]}}}})",
      properties, fmt::join(rings, ","));
}

std::string collectionOf(const std::vector<std::string>& features, const std::string& head) {
  return fmt::format("{{\"type\":\"FeatureCollection\",{}\"features\":[\n{}\n]}}\n", head,
                     fmt::join(features, ",\n"));
}

Region inDegrees(Region metres) {
  // The lengths of a degree there, on WGS 84.
  const Vec2 degree_m(55'463.3, 111'415.7);
  for (Ring& ring : metres) {
    for (Vec2& point : ring) {
      point = Vec2(24.9, 60.2) + point.cwiseQuotient(degree_m);
    }
  }
  return metres;
}

std::string generatedTown(int count) {
  const int side = static_cast<int>(std::ceil(std::sqrt(count)));
  const Eigen::Rotation2Dd turn(radians(20));
  Random random(1);
  std::vector<std::string> features;
  for (int i = 0; i < count; ++i) {
    const int column = i % side;
    const int row = i / side;
    const int street = column / 2;
    const Vec2 low(18 * column + 14 * street, 34 * row);
    Ring ring = ringOf(Box2(low, low + Vec2(18, random.uniform(14, 22))));
    for (Vec2& corner : ring) {
      corner = turn * corner;
    }
    features.push_back(featureOf(inDegrees({ring}), fmt::format(R"("id":"house {}","height":{})", i,
                                                                random.between(10, 26))));
  }
  return collectionOf(features);
}

}  // namespace mullion::test
