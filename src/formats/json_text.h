#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace mullion::formats {

/// On one line. A name that came from a file's may not be UTF-8, and must not stop an export.
inline std::string textOf(const nlohmann::ordered_json& json) {
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

template <typename Matrix>
nlohmann::ordered_json numbersOf(const Matrix& matrix) {
  const auto& whole = matrix.eval();
  return std::vector(whole.data(), whole.data() + whole.size());
}

}  // namespace mullion::formats
