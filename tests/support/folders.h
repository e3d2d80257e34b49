#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace mullion::test {

/// A new empty folder, removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// A file or folder under $MULLION_DATA, if it is there. Tests skip when it is not.
std::optional<std::filesystem::path> realData(const std::string& relative_path);

}  // namespace mullion::test
