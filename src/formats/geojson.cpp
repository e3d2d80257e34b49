#include "formats/geojson.h"

#include <algorithm>

#include "core/base/text.h"

namespace mullion::formats {
namespace {

Region polygonOf(const Field& rings) {
  Region polygon;
  for (const Field& positions : rings.items()) {
    Ring& ring = polygon.emplace_back();
    for (const Field& position : positions.items()) {
      const std::vector<Field> numbers = position.items();
      if (numbers.size() < 2) {
        position.fail("a position needs two numbers");
      }
      ring.emplace_back(numbers[0].number(), numbers[1].number());
    }
  }
  return polygon;
}

}  // namespace

std::vector<Region> polygonsIn(const Field& object) {
  const std::string type = lowerCase(object["type"].text());
  std::vector<Region> polygons;
  if (type == "polygon") {
    polygons.push_back(polygonOf(object["coordinates"]));
  } else if (type == "multipolygon") {
    std::ranges::transform(object["coordinates"].items(), std::back_inserter(polygons), polygonOf);
  } else if (const std::optional<Field> geometry = object.find("geometry")) {
    polygons = polygonsIn(*geometry);
  } else {
    for (const Field& part : object.list(type == "featurecollection" ? "features" : "geometries")) {
      std::ranges::move(polygonsIn(part), std::back_inserter(polygons));
    }
  }
  std::erase_if(polygons,
                [](const Region& polygon) { return polygon.empty() || polygon.front().empty(); });
  return polygons;
}

}  // namespace mullion::formats
