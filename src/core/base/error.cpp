#include "core/base/error.h"

namespace mullion::inline core {

void failAt(int line, int column, const std::string& cause) {
  const std::string place =
      column > 0 ? fmt::format("line {}, column {}", line, column) : fmt::format("line {}", line);
  throw ParseError(place + ": " + cause, line, column, cause);
}

void rethrowWithin(std::string_view place) {
  try {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const ParseError& error) {
    throw ParseError(fmt::format("{}: {}", place, error.what()), error.line(), error.column(),
                     error.cause());
  } catch (const Error& error) {
    fail("{}: {}", place, error.what());
  }
}

}  // namespace mullion::inline core
