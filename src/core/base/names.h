#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace mullion::inline core {

/// The words for an enum's values in files and messages, in the enum's order.
template <typename Enum, std::size_t Count>
struct EnumNames {
  std::array<std::string_view, Count> names;

  std::string_view operator[](Enum value) const { return names[static_cast<std::size_t>(value)]; }

  std::optional<Enum> find(std::string_view name) const {
    for (std::size_t i = 0; i < Count; ++i) {
      if (names[i] == name) {
        return static_cast<Enum>(i);
      }
    }
    return std::nullopt;
  }

  /// Throws Error, listing the words, if `name` is none of them.
  Enum parse(std::string_view name) const {
    if (const std::optional<Enum> value = find(name)) {
      return *value;
    }
    fail("'{}' is not one of {}", name, list());
  }

  std::string list() const {
    std::string text;
    for (const std::string_view name : names) {
      text += text.empty() ? "" : ", ";
      text += name;
    }
    return text;
  }
};

}  // namespace mullion::inline core
