// Finding a mesh's materials and textures.

#include <algorithm>
#include <charconv>
#include "core/base/text.h"
#include "formats/mesh_checks.h"

namespace mullion::formats {

namespace {

namespace fs = std::filesystem;

std::optional<fs::path> findBelow(const fs::path& folder, const std::string& name) {
  constexpr int deepest = 3;
  constexpr int most_entries = 20'000;
  std::optional<fs::path> best;
  std::error_code error;
  int entries = 0;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                              error);
       !error && entry != fs::end(entry) && ++entries < most_entries; entry.increment(error)) {
    if (entry.depth() >= deepest) {
      entry.disable_recursion_pending();
    }
    const auto rank = [](const fs::path& path) {
      return std::pair(std::distance(path.begin(), path.end()), path);
    };
    if (std::error_code ignored; lowerCase(entry->path().filename().string()) == name &&
                                 entry->is_regular_file(ignored) &&
                                 (!best || rank(entry->path()) < rank(*best))) {
      best = entry->path();
    }
  }
  return best;
}

}  // namespace

std::optional<fs::path> findNearby(const fs::path& mesh, std::string name) {
  std::ranges::replace(name, '\\', '/');
  const fs::path folder = fs::absolute(mesh).lexically_normal().parent_path();
  if (std::error_code ignored; fs::is_regular_file(folder / name, ignored)) {
    return folder / name;
  }
  // glTF and COLLADA name their files by URIs.
  for (std::size_t at = name.find('%'); at != std::string::npos && at + 3 <= name.size();
       at = name.find('%', at + 1)) {
    const char* end = name.data() + at + 3;
    if (unsigned char byte = 0; std::from_chars(end - 2, end, byte, 16).ptr == end && byte != 0) {
      name.erase(at, 2)[at] = static_cast<char>(byte);
    }
  }
  if (std::error_code ignored; fs::is_regular_file(folder / name, ignored)) {
    return folder / name;
  }
  name = lowerCase(fs::path(name).filename().string());
  const std::optional<fs::path> found = findBelow(folder, name);
  return found ? found : findBelow(folder.parent_path(), name);
}

}  // namespace mullion::formats
