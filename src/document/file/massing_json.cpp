#include "document/file/massing_json.h"

#include <nlohmann/json.hpp>

namespace mullion::inline document {
namespace {

Parameter readParameter(const Field& field) {
  field.allowOnly({"name", "value", "free", "formula", "deviation"});
  Parameter parameter{.name = field["name"].text(),
                      .free = field.flag("free"),
                      .deviation = field.optionalNumber("deviation")};
  if (const std::optional<Field> formula = field.find("formula")) {
    parameter.formula = formula->expression();
  } else {
    parameter.value = field["value"].number();
  }
  return parameter;
}

template <std::size_t Count>
std::array<Expression, Count> readExpressions(const Field& field) {
  std::array<Expression, Count> expressions;
  std::ranges::transform(field.items(Count), expressions.begin(), &Field::expression);
  return expressions;
}

Attachment readAttachment(const Field& field) {
  field.allowOnly({"own_face", "block", "face", "flush"});
  return {field["own_face"].text(), field["block"].text(), field["face"].text(),
          field.flag("flush")};
}

PartyWall readPartyWall(const Field& field) {
  field.allowOnly({"face", "from", "to", "height"});
  PartyWall wall{field["face"].text(), field["from"].number(), field["to"].number(),
                 field["height"].number()};
  if (wall.from < 0 || wall.to <= wall.from || wall.to > 1 || wall.height_m <= 0) {
    field.fail("it must run from left to right within 0 and 1, and have a height");
  }
  return wall;
}

Block readBlock(const Field& field) {
  field.allowOnly({"name", "kind", "parent", "size", "height", "footprint", "position", "turn",
                   "attachments", "sides", "inset", "cap", "plain", "hidden", "party_walls"});
  Block block{.name = field["name"].text(),
              .kind = field["kind"].word(block_kinds),
              .parent = field.textOr("parent"),
              .turn = field.expressionOrZero("turn"),
              .plain = field.flag("plain"),
              .hidden = field.flag("hidden")};
  if (block.kind == BlockKind::prism) {
    block.size[2] = field["height"].expression();
    for (const Field& ring : field["footprint"].items()) {
      std::ranges::transform(ring.items(), std::back_inserter(block.footprint.emplace_back()),
                             readExpressions<2>);
    }
  } else {
    block.size = readExpressions<3>(field["size"]);
  }
  if (const std::optional<Field> position = field.find("position")) {
    block.position = readExpressions<3>(*position);
  }
  std::ranges::transform(field.list("attachments"), std::back_inserter(block.attachments),
                         readAttachment);
  if (const std::optional<Field> sides = field.find("sides")) {
    block.sides = sides->integer(0, std::numeric_limits<int>::max());
  }
  if (const std::optional<Field> inset = field.find("inset")) {
    block.inset = inset->expression();
  }
  if (const std::optional<Field> cap = field.find("cap")) {
    block.cap = cap->expression();
  }
  std::ranges::transform(field.list("party_walls"), std::back_inserter(block.party_walls),
                         readPartyWall);
  return block;
}

Json jsonOf(const Parameter& parameter) {
  Json json{{"name", parameter.name}};
  if (parameter.formula) {
    json["formula"] = toJson(*parameter.formula);
  } else {
    json["value"] = parameter.value;
  }
  if (parameter.free) {
    json["free"] = true;
  }
  if (parameter.deviation) {
    json["deviation"] = *parameter.deviation;
  }
  return json;
}

Json jsonOf(std::span<const Expression> expressions) {
  Json json = Json::array();
  for (const Expression& expression : expressions) {
    json.push_back(toJson(expression));
  }
  return json;
}

void writeShape(const Block& block, Json& json) {
  if (block.kind == BlockKind::prism) {
    json["height"] = toJson(block.size[2]);
    for (const ExpressionRing& ring : block.footprint) {
      Json& points = json["footprint"].emplace_back(Json::array());
      for (const std::array<Expression, 2>& point : ring) {
        points.push_back(jsonOf(point));
      }
    }
  } else {
    json["size"] = jsonOf(block.size);
  }
  if (block.kind == BlockKind::cylinder || block.kind == BlockKind::cone) {
    json["sides"] = block.sides;
  }
  if (block.inset) {
    json["inset"] = toJson(*block.inset);
  }
  if (block.cap) {
    json["cap"] = toJson(*block.cap);
  }
}

Json jsonOf(const Block& block) {
  Json json{{"name", block.name}, {"kind", block_kinds[block.kind]}};
  if (!block.parent.empty()) {
    json["parent"] = block.parent;
  }
  writeShape(block, json);
  if (block.position != Block().position) {
    json["position"] = jsonOf(block.position);
  }
  if (block.turn != Expression()) {
    json["turn"] = toJson(block.turn);
  }
  for (const auto& [own_face, other, face, flush] : block.attachments) {
    Json& attachment = json["attachments"].emplace_back(
        Json{{"own_face", own_face}, {"block", other}, {"face", face}});
    if (flush) {
      attachment["flush"] = true;
    }
  }
  for (const auto& [face, from, to, height] : block.party_walls) {
    json["party_walls"].push_back({{"face", face}, {"from", from}, {"to", to}, {"height", height}});
  }
  if (block.plain) {
    json["plain"] = true;
  }
  if (block.hidden) {
    json["hidden"] = true;
  }
  return json;
}

}  // namespace

Massing readMassing(const Field& building) {
  Massing massing;
  std::ranges::transform(building.list("parameters"), std::back_inserter(massing.parameters),
                         readParameter);
  std::ranges::transform(building.list("blocks"), std::back_inserter(massing.blocks), readBlock);
  return massing;
}

void writeMassing(const Massing& massing, Json& building) {
  for (const Parameter& parameter : massing.parameters) {
    building["parameters"].push_back(jsonOf(parameter));
  }
  for (const Block& block : massing.blocks) {
    building["blocks"].push_back(jsonOf(block));
  }
}

}  // namespace mullion::inline document
