#include "document/file/scenery_json.h"

#include <nlohmann/json.hpp>

namespace mullion::inline document {
namespace {

Landscape readLandscape(const Field& field) {
  field.allowOnly({"ground", "strokes", "plants"});
  Landscape landscape;
  if (const std::optional<Field> ground = field.find("ground")) {
    landscape.ground = ground->word(cover_names);
  }
  for (const Field& item : field.list("strokes")) {
    item.allowOnly({"cover", "width", "points"});
    GroundStroke& stroke = landscape.strokes.emplace_back(
        GroundStroke{item["cover"].word(cover_names), item["width"].number()});
    std::ranges::transform(item["points"].items(), std::back_inserter(stroke.points), &Field::vec2);
  }
  for (const Field& item : field.list("plants")) {
    item.allowOnly({"kind", "at", "height"});
    landscape.plants.push_back(
        {item["kind"].word(plant_kinds), item["at"].vec2(), item["height"].number()});
  }
  return landscape;
}

Json jsonOf(const Landscape& landscape) {
  Json json{{"ground", cover_names[landscape.ground]}};
  for (const GroundStroke& stroke : landscape.strokes) {
    Json& item = json["strokes"].emplace_back(
        Json{{"cover", cover_names[stroke.cover]}, {"width", stroke.width_m}});
    for (const Vec2& point : stroke.points) {
      item["points"].push_back(toJson(point));
    }
  }
  for (const Plant& plant : landscape.plants) {
    json["plants"].push_back({{"kind", plant_kinds[plant.kind]},
                              {"at", toJson(plant.place)},
                              {"height", plant.height_m}});
  }
  return json;
}

}  // namespace

Scenery readScenery(const Field& root) {
  Scenery scenery;
  if (const std::optional<Field> landscape = root.find("landscape")) {
    scenery.landscape = readLandscape(*landscape);
  }
  if (const std::optional<Field> sky = root.find("sky")) {
    scenery.sky = sky->word(sky_names);
  }
  if (const std::optional<Field> light = root.find("light")) {
    light->allowOnly({"azimuth", "elevation", "lamp_distance"});
    scenery.light = {light->numberOr("azimuth", scenery.light.azimuth_degrees),
                     light->numberOr("elevation", scenery.light.elevation_degrees),
                     light->optionalNumber("lamp_distance")};
  }
  if (const std::optional<Field> pen = root.find("ink")) {
    pen->allowOnly({"threshold", "weight"});
    scenery.pen = {pen->numberOr("threshold", scenery.pen.threshold),
                   pen->numberOr("weight", scenery.pen.weight)};
  }
  return scenery;
}

void writeScenery(const Scenery& scenery, Json& root) {
  if (scenery.landscape != Landscape()) {
    root["landscape"] = jsonOf(scenery.landscape);
  }
  if (scenery.sky != Scenery().sky) {
    root["sky"] = sky_names[scenery.sky];
  }
  if (const Light& light = scenery.light; light != Light()) {
    root["light"] = {{"azimuth", light.azimuth_degrees}, {"elevation", light.elevation_degrees}};
    if (light.lamp_distance_m) {
      root["light"]["lamp_distance"] = *light.lamp_distance_m;
    }
  }
  if (scenery.pen != Pen()) {
    root["ink"] = {{"threshold", scenery.pen.threshold}, {"weight", scenery.pen.weight}};
  }
}

}  // namespace mullion::inline document
