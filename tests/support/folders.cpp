#include "support/folders.h"

#include <cstdlib>
#include <random>

namespace mullion::test {

namespace fs = std::filesystem;

ScratchFolder::ScratchFolder() {
  std::random_device entropy;
  while (path_.empty() || !fs::create_directory(path_)) {
    path_ = fs::temp_directory_path() / ("mullion-test-" + std::to_string(entropy()));
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::optional<fs::path> realData(const std::string& relative_path) {
  const char* root = std::getenv("MULLION_DATA");
  if (root == nullptr || !fs::exists(fs::path(root) / relative_path)) {
    return std::nullopt;
  }
  return fs::path(root) / relative_path;
}

}  // namespace mullion::test
