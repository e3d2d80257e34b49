#include "core/base/platform.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace mullion {

bool flushToDisk(std::FILE* file) {
  // Some file systems cannot sync, and say so with EINVAL.
  return std::fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

std::filesystem::path cacheFolder() {
  if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache != '\0') {
    return std::filesystem::path(cache) / "mullion";
  }
  if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
    return std::filesystem::path(home) / ".cache" / "mullion";
  }
  return std::filesystem::temp_directory_path() / "mullion";
}

}  // namespace mullion
