#pragma once

#include <gmock/gmock.h>

#include <string>

#include "mullion/error.h"

namespace mullion::test {

/// The message with which `action` is refused; empty if it is not.
template <typename Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

/// Matches text that holds every one of `parts`.
template <typename... Parts>
auto mentions(const Parts&... parts) {
  return ::testing::AllOf(::testing::HasSubstr(std::string(parts))...);
}

}  // namespace mullion::test
