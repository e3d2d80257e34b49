#pragma once

#include <filesystem>
#include <string>

#include "core/base/text.h"

namespace mullion::inline core {

/// In lower case, with its point.
inline std::string extensionOf(const std::filesystem::path& path) {
  return lowerCase(path.extension().string());
}

}  // namespace mullion::inline core
