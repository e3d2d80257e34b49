#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/base/files.h"
#include "formats/earth.h"
#include "formats/geojson.h"
#include "workflows/from_the_air.h"

namespace mullion::workflows {
namespace {

std::optional<double> numberIn(const std::string& word) {
  double number = 0;
  const char* end = word.data() + word.size();
  const auto [rest, error] = std::from_chars(word.data(), end, number);
  return error == std::errc() && rest == end && std::isfinite(number) ? std::optional(number)
                                                                      : std::nullopt;
}

}  // namespace

Ring parseFootprint(std::string_view text) {
  return parsePoints(text, "the footprint's corner");
}

Ring parsePoints(std::string_view text, std::string_view what_one_is) {
  std::istringstream words{std::string(text)};
  Ring ring;
  for (std::string word; words >> word;) {
    if (std::string rest;
        word.ends_with(',') && std::ranges::count(word, ',') == 1 && words >> rest) {
      word += rest;
    }
    const std::size_t comma = word.find(',');
    const std::optional<double> x = numberIn(word.substr(0, comma));
    const std::optional<double> y =
        numberIn(comma == std::string::npos ? "" : word.substr(comma + 1));
    if (!x || !y) {
      fail("{} '{}' is not two numbers; write it like 0,0 30,0 30,20 0,20", what_one_is, word);
    }
    ring.emplace_back(*x, *y);
  }
  return ring;
}

Ring readFootprint(const std::filesystem::path& path, const Datum& datum) {
  // No building is this small in metres, or this large in degrees.
  constexpr double most_degrees = 0.1;
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const Json json = parseJson(bytes);
    const std::vector<Region> polygons = formats::polygonsIn(Field(json));
    if (polygons.size() != 1) {
      fail("it has {} polygons; give a file with the building's alone", polygons.size());
    }
    Ring ring = polygons.front().front();
    if (ring.size() >= 3 && boundsOf({ring}).sizes().maxCoeff() < most_degrees) {
      if (!datum.place_degrees) {
        fail(
            "it is in degrees, but the cameras have no place on the earth; give it in metres, in "
            "their frame");
      }
      const formats::ReferenceSystem local =
          formats::ReferenceSystem::around(datum.place_degrees->reverse());
      for (Vec2& corner : ring) {
        corner = local.fromPlace(corner);
        if (!corner.allFinite() || corner.norm() > 1e5) {
          fail("it lies over 100 km from the cameras; GeoJSON gives the longitude first");
        }
      }
    }
    return ring;
  });
}

}  // namespace mullion::workflows
