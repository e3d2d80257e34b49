#include "document/file/facades_json.h"

#include <nlohmann/json.hpp>

namespace mullion::inline document {
namespace {

Group readGroup(const Field& field) {
  field.allowOnly({"name", "kind", "sizing", "diffuse", "depth", "flare", "panels"});
  const bool is_typed = field.find("depth") || field.find("flare") || field.find("panels");
  return {field["name"].text(), field["kind"].word(cell_kinds), field["sizing"].word(sizing_names),
          field.flag("diffuse"), is_typed ? std::optional(readRelief(field)) : std::nullopt};
}

Floor readFloor(const Field& field) {
  field.allowOnly({"name", "foot", "role"});
  const std::optional<Field> role = field.find("role");
  return {field["name"].text(), field.expressionOrZero("foot"),
          role ? std::optional(role->word(floor_roles)) : std::nullopt};
}

Cell readCell(const Field& field) {
  if (field.isText()) {
    return {.group = field.text()};
  }
  if (field.find("group")) {
    field.allowOnly({"group", "doubtful"});
    return {.group = field["group"].text(), .is_doubtful = field.flag("doubtful")};
  }
  Cell cell{.axis = field.find("rows") ? 1 : 0};
  const std::string parts = cell.axis == 0 ? "columns" : "rows";
  field.allowOnly({parts, "cuts"});
  std::ranges::transform(field[parts].items(), std::back_inserter(cell.parts), readCell);
  std::ranges::transform(field["cuts"].items(), std::back_inserter(cell.cuts), &Field::expression);
  if (cell.cuts.size() + 1 != cell.parts.size()) {
    field.fail(fmt::format("it has {} {} and {} cuts; it needs one cut between each two",
                           cell.parts.size(), parts, cell.cuts.size()));
  }
  return cell;
}

Layout readLayout(const Field& field) {
  field.allowOnly({"block", "face", "floors", "whole", "verge"});
  Layout layout{.block = field["block"].text(), .face = field["face"].text()};
  if (const std::optional<Field> floors = field.find("floors")) {
    for (const std::string& name : floors->keys()) {
      layout.floors[name] = readCell((*floors)[name]);
    }
  }
  if (const std::optional<Field> whole = field.find("whole")) {
    layout.whole = readCell(*whole);
  }
  if (const std::optional<Field> verge = field.find("verge")) {
    verge->allowOnly({"group", "width"});
    layout.verge = Layout::Verge{(*verge)["group"].text(), (*verge)["width"].expression()};
  }
  return layout;
}

Json jsonOf(const Cell& cell) {
  if (cell.parts.empty()) {
    return cell.is_doubtful ? Json{{"group", cell.group}, {"doubtful", true}} : Json(cell.group);
  }
  Json json{{"cuts", Json::array()}};
  for (const Expression& cut : cell.cuts) {
    json["cuts"].push_back(toJson(cut));
  }
  for (const Cell& part : cell.parts) {
    json[cell.axis == 0 ? "columns" : "rows"].push_back(jsonOf(part));
  }
  return json;
}

Json jsonOf(const Layout& layout) {
  Json json{{"block", layout.block}, {"face", layout.face}};
  for (const auto& [name, cell] : layout.floors) {
    json["floors"][name] = jsonOf(cell);
  }
  if (layout.whole) {
    json["whole"] = jsonOf(*layout.whole);
  }
  if (layout.verge) {
    json["verge"] = {{"group", layout.verge->group}, {"width", toJson(layout.verge->width)}};
  }
  return json;
}

}  // namespace

Relief readRelief(const Field& owner) {
  Relief relief{owner.numberOr("depth"), owner.numberOr("flare")};
  for (const Field& field : owner.list("panels")) {
    field.allowOnly({"from", "to", "depth"});
    const Panel& panel = relief.panels.emplace_back(
        Panel{field["from"].vec2(), field["to"].vec2(), field["depth"].number()});
    if (panel.low.minCoeff() < 0 || panel.high.maxCoeff() > 1 ||
        (panel.high - panel.low).minCoeff() <= 0 || relief.panels.size() > most_panels) {
      field.fail(
          fmt::format("there may be {} panels, each a box between [0, 0] and [1, 1]", most_panels));
    }
  }
  return relief;
}

void writeRelief(const Relief& relief, Json& owner) {
  if (relief.depth_m != 0) {
    owner["depth"] = relief.depth_m;
  }
  if (relief.flare_m != 0) {
    owner["flare"] = relief.flare_m;
  }
  for (const Panel& panel : relief.panels) {
    owner["panels"].push_back(
        {{"from", toJson(panel.low)}, {"to", toJson(panel.high)}, {"depth", panel.depth_m}});
  }
}

Facades readFacades(const Field& building) {
  Facades facades;
  std::ranges::transform(building.list("groups"), std::back_inserter(facades.groups), readGroup);
  std::ranges::transform(building.list("floors"), std::back_inserter(facades.floors), readFloor);
  std::ranges::transform(building.list("layouts"), std::back_inserter(facades.layouts), readLayout);
  return facades;
}

void writeFacades(const Facades& facades, Json& building) {
  for (const Group& group : facades.groups) {
    Json& json = building["groups"].emplace_back(Json{{"name", group.name},
                                                      {"kind", cell_kinds[group.kind]},
                                                      {"sizing", sizing_names[group.sizing]},
                                                      {"diffuse", group.diffuse}});
    if (group.relief) {
      json["depth"] = group.relief->depth_m;  // Even 0, which says that it is not to be estimated.
      writeRelief(*group.relief, json);
    }
  }
  for (const Floor& floor : facades.floors) {
    Json& json =
        building["floors"].emplace_back(Json{{"name", floor.name}, {"foot", toJson(floor.foot)}});
    if (floor.role) {
      json["role"] = floor_roles[*floor.role];
    }
  }
  for (const Layout& layout : facades.layouts) {
    building["layouts"].push_back(jsonOf(layout));
  }
}

}  // namespace mullion::inline document
