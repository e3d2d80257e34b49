#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "mullion/error.h"

namespace mullion {

template <typename... Arguments>
[[noreturn]] void fail(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw Error(fmt::format(message, std::forward<Arguments>(arguments)...));
}

/// Runs `action`, and puts `place` (a file, a block, a field) before the message of its Error.
template <typename Action>
decltype(auto) within(std::string_view place, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    fail("{}: {}", place, error.what());
  }
}

}  // namespace mullion
