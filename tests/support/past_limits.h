#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace mullion::test {

/// An input that is past one of the limits in docs/files.md.
struct PastLimit {
  std::string name;
  /// The file or folder that the refusal must name.
  std::string file;
  std::function<void(const std::filesystem::path& path)> write;
  /// With `{}` for that file.
  std::string command;
  /// Words of the refusal.
  std::string cause;

  /// For a shell in the file's folder, with 2 GB of memory at most.
  std::string line() const;
};

const std::vector<PastLimit>& pastLimits();

}  // namespace mullion::test
