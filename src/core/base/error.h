#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "mullion/error.h"

namespace mullion::inline core {

template <typename... Arguments>
[[noreturn]] void fail(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw Error(fmt::format(message, std::forward<Arguments>(arguments)...));
}

/// Throws ParseError. `column` is 0 if the whole line is meant.
[[noreturn]] void failAt(int line, int column, const std::string& cause);

/// In a handler: throws the caught Error again, of the same type, with `place` before its message.
[[noreturn]] void rethrowWithin(std::string_view place);

/// Runs `action`, and puts `place` (a file, a block, a field) before the message of its Error.
template <typename Action>
decltype(auto) within(std::string_view place, const Action& action) {
  try {
    return action();
  } catch (const Error&) {
    rethrowWithin(place);
  }
}

}  // namespace mullion::inline core
