#pragma once

#include <filesystem>
#include <string>

namespace mullion::test {

struct ShellResult {
  /// -1 if a signal ended it.
  int status = 0;
  std::string out;
  std::string error;
};

/// Runs a line of bash with no display. The built `mullion` is on its path.
ShellResult runIn(const std::filesystem::path& folder, const std::string& line);

std::filesystem::path buildFolder();

}  // namespace mullion::test
