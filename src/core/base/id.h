#pragma once

#include <compare>
#include <cstdint>

namespace mullion::inline core {

/// Names one thing for as long as it exists, wherever it is in a list. Each `Tag` gives a distinct
/// type. 0 is no thing's.
template <typename Tag>
struct Id {
  std::uint32_t value = 0;

  explicit operator bool() const { return value != 0; }
  auto operator<=>(const Id&) const = default;
};

}  // namespace mullion::inline core
