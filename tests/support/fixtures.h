#pragma once

#include <filesystem>
#include <string>

#include "core/base/platform.h"

namespace mullion::test {

/// A file that the first release wrote. Its pictures are shrunk, and its photos are not there.
inline std::filesystem::path fixture(const std::string& name) {
  return programDataFolder() / "tests/release/format-1" / name;
}

}  // namespace mullion::test
