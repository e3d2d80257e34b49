#include "document/file/tower_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace mullion::inline document {

Tower readTower(const Field& field) {
  field.allowOnly({"origin", "turn", "outline", "height", "storey", "rewrites"});
  Tower tower{{field["origin"].vec2(), field.numberOr("turn")},
              field["height"].number(),
              field["storey"].number()};
  std::ranges::transform(field["outline"].items(), std::back_inserter(tower.lot.outline),
                         &Field::vec2);
  for (const Field& rewrite : field.list("rewrites")) {
    rewrite.allowOnly({"from", "side", "a", "b", "c"});
    tower.rewrites.push_back({rewrite["from"].number(),
                              static_cast<std::size_t>(rewrite["side"].integer(0, 10'000)),
                              rewrite.numberOr("a"), rewrite.numberOr("b"), rewrite["c"].number()});
  }
  return tower;
}

Json jsonOf(const Tower& tower) {
  Json json{{"origin", toJson(tower.lot.origin)},
            {"turn", tower.lot.turn_degrees},
            {"height", tower.height_m},
            {"storey", tower.storey_m}};
  for (const Vec2& corner : tower.lot.outline) {
    json["outline"].push_back(toJson(corner));
  }
  for (const Rewrite& rewrite : tower.rewrites) {
    json["rewrites"].push_back({{"from", rewrite.from_m},
                                {"side", rewrite.side},
                                {"a", rewrite.a},
                                {"b", rewrite.b},
                                {"c", rewrite.c}});
  }
  return json;
}

}  // namespace mullion::inline document
