#pragma once

#include <cstdint>
#include <limits>
#include <set>

#include "core/json/field.h"

namespace mullion::inline document {

/// 0 if the key is left out.
inline std::uint32_t readId(const Field& owner, const std::string& key) {
  const std::optional<Field> id = owner.find(key);
  return id ? static_cast<std::uint32_t>(id->integer(1, std::numeric_limits<int>::max())) : 0;
}

/// Refuses a list in which two items have the same id. Returns the highest.
inline std::uint32_t checkIds(const std::vector<Field>& items) {
  std::set<std::uint32_t> ids{0};
  for (const Field& item : items) {
    if (const std::uint32_t id = readId(item, "id"); id != 0 && !ids.insert(id).second) {
      item["id"].fail("an earlier one has this id too");
    }
  }
  return *ids.rbegin();
}

}  // namespace mullion::inline document
