#include "core/base/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

std::filesystem::path userFolder(const char* variable, const char* in_home) {
  if (const char* folder = std::getenv(variable); folder != nullptr && *folder != '\0') {
    return std::filesystem::path(folder) / "mullion";
  }
  if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
    return std::filesystem::path(home) / in_home / "mullion";
  }
  return std::filesystem::temp_directory_path() / "mullion";
}

}  // namespace

bool flushToDisk(std::FILE* file) {
  // Some file systems cannot sync, and say so with EINVAL.
  return std::fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

void flushFolderToDisk(const std::filesystem::path& folder) {
  if (const int handle = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
      handle >= 0) {
    fsync(handle);
    close(handle);
  }
}

void lowerThreadPriority() {
  constexpr int niceness = 10;
  // On Linux each thread has its own. If it cannot be set, the work is only less polite.
  setpriority(PRIO_PROCESS, gettid(), niceness);
}

void preferLargePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large_page = std::size_t{2} << 20U;
  if (std::align(large_page, large_page, block, bytes) != nullptr) {
    madvise(block, bytes / large_page * large_page, MADV_HUGEPAGE);
  }
#endif
}

std::filesystem::path cacheFolder() {
  return userFolder("XDG_CACHE_HOME", ".cache");
}

std::filesystem::path userDataFolder() {
  return userFolder("XDG_DATA_HOME", ".local/share");
}

std::filesystem::path programDataFolder() {
  namespace fs = std::filesystem;
  // A library may lie in lib, or one deeper.
  static constexpr int most_levels = 2;
  Dl_info library{};
  const bool is_library = dladdr(&most_levels, &library) != 0 &&
                          fs::path(library.dli_fname).filename().string().starts_with("libmullion");
  std::error_code ignored;
  fs::path folder =
      fs::canonical(is_library ? library.dli_fname : "/proc/self/exe", ignored).parent_path();
  for (int level = 0; level < most_levels; ++level) {
    folder = folder.parent_path();
    if (fs::exists(folder / "share/mullion/datasets", ignored)) {
      return folder / "share/mullion";
    }
  }
  return MULLION_SOURCE_FOLDER;
}

void* loadLibrary(std::string_view name, int major_version) {
  const std::string file = fmt::format("lib{}.so.{}", name, major_version);
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    fail("the library {} cannot be loaded; install it", file);
  }
  return library;
}

void* findSymbol(void* library, const char* name) {
  return dlsym(library, name);
}

bool tryLock(std::FILE* file) {
  return flock(fileno(file), LOCK_EX | LOCK_NB) == 0;
}

}  // namespace mullion::inline core
