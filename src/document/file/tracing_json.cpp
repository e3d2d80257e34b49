#include "document/file/tracing_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace mullion::inline document {
namespace {

std::vector<Vec2> pointsAt(const Field& field, const std::string& key) {
  std::vector<Vec2> points;
  std::ranges::transform(field.list(key), std::back_inserter(points), &Field::vec2);
  return points;
}

std::optional<int> countAt(const Field& field, const std::string& key) {
  const std::optional<Field> own = field.find(key);
  return own ? std::optional(own->integer(1, most_stripes)) : std::nullopt;
}

std::optional<bool> flagAt(const Field& field, const std::string& key) {
  return field.find(key) ? std::optional(field.flag(key)) : std::nullopt;
}

HallStrokes readHall(const Field& field) {
  field.allowOnly({"form", "sides", "outline", "far_corner", "bands", "columns", "width", "depth",
                   "tile_rows", "corridor"});
  HallStrokes strokes{.form = field["form"].word(hall_forms),
                      .sides = countAt(field, "sides").value_or(4),
                      .outline = pointsAt(field, "outline"),
                      .columns = pointsAt(field, "columns"),
                      .width_m = field.optionalNumber("width"),
                      .depth_m = field.optionalNumber("depth"),
                      .tile_rows = countAt(field, "tile_rows"),
                      .has_corridor = flagAt(field, "corridor")};
  if (const std::optional<Field> corner = field.find("far_corner")) {
    strokes.far_corner = corner->vec2();
  }
  if (const std::optional<Field> bands = field.find("bands")) {
    for (const std::string& name : bands->keys()) {
      strokes.bands[within("bands", [&] { return band_names.parse(name); })] =
          (*bands)[name].vec2();
    }
  }
  return strokes;
}

CurvedStrokes readCurved(const Field& field) {
  field.allowOnly({"outline", "direction", "regular", "floors", "bays", "symmetric", "storey"});
  return {pointsAt(field, "outline"),
          {field.optionalNumber("direction"), flagAt(field, "regular"), countAt(field, "floors")},
          countAt(field, "bays"),
          flagAt(field, "symmetric"),
          field.numberOr("storey", CurvedStrokes().storey_m)};
}

Json jsonOf(const std::vector<Vec2>& points) {
  Json list = Json::array();
  for (const Vec2& point : points) {
    list.push_back(toJson(point));
  }
  return list;
}

template <typename Value>
void put(Json& json, const char* key, const std::optional<Value>& value) {
  if (value) {
    json[key] = *value;
  }
}

Json jsonOf(const HallStrokes& strokes) {
  Json json{{"form", hall_forms[strokes.form]},
            {"sides", strokes.sides},
            {"outline", jsonOf(strokes.outline)},
            {"columns", jsonOf(strokes.columns)}};
  if (strokes.far_corner) {
    json["far_corner"] = toJson(*strokes.far_corner);
  }
  for (const auto& [band, pixel] : strokes.bands) {
    json["bands"][std::string(band_names[band])] = toJson(pixel);
  }
  put(json, "width", strokes.width_m);
  put(json, "depth", strokes.depth_m);
  put(json, "tile_rows", strokes.tile_rows);
  put(json, "corridor", strokes.has_corridor);
  return json;
}

Json jsonOf(const CurvedStrokes& strokes) {
  Json json{{"outline", jsonOf(strokes.outline)}, {"storey", strokes.storey_m}};
  put(json, "direction", strokes.floors.direction_degrees);
  put(json, "regular", strokes.floors.is_regular);
  put(json, "floors", strokes.floors.count);
  put(json, "bays", strokes.bays);
  put(json, "symmetric", strokes.is_symmetric);
  return json;
}

}  // namespace

Tracing readTracing(const Field& field, const std::vector<Photo>& photos) {
  field.allowOnly({"photo", "hall", "curved", "assumptions"});
  Tracing tracing;
  const std::string name = field["photo"].text();
  if (const auto photo = std::ranges::find(photos, name, &Photo::name); photo != photos.end()) {
    tracing.photo = photo->id;
  } else {
    tracing.lost_photo = name;
  }
  if (field.find("hall").has_value() == field.find("curved").has_value()) {
    field.fail("it needs either 'hall' or 'curved'");
  }
  if (field.find("hall")) {
    tracing.strokes = readHall(field["hall"]);
  } else {
    tracing.strokes = readCurved(field["curved"]);
  }
  std::ranges::transform(field.list("assumptions"), std::back_inserter(tracing.assumptions),
                         &Field::text);
  return tracing;
}

Json jsonOf(const Tracing& tracing, const std::vector<Photo>& photos) {
  const auto photo = std::ranges::find(photos, tracing.photo, &Photo::id);
  return {{"photo", photo != photos.end() ? photo->name : tracing.lost_photo},
          {std::holds_alternative<HallStrokes>(tracing.strokes) ? "hall" : "curved",
           std::visit([](const auto& strokes) { return jsonOf(strokes); }, tracing.strokes)},
          {"assumptions", tracing.assumptions}};
}

}  // namespace mullion::inline document
