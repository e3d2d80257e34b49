#pragma once

#include <filesystem>
#include <set>

namespace mullion::inline core {

/// The files that a job or a project reads, which no output may replace.
class InputFiles {
 public:
  void add(const std::filesystem::path& path);
  void add(const InputFiles& others);
  /// For a project or a style that is saved over itself.
  InputFiles without(const std::filesystem::path& path) const;

  /// Throws Error if `path` is one of them, by whatever name or link.
  void refuseToReplace(const std::filesystem::path& path) const;

  /// Absolute, with links resolved.
  const std::set<std::filesystem::path>& paths() const { return paths_; }

  bool operator==(const InputFiles&) const = default;

 private:
  std::set<std::filesystem::path> paths_;
};

/// While it lives, each file that `readFile` reads on this thread is added to `inputs`. So a
/// format's side files, such as a mesh's materials and textures, cannot be forgotten.
class ReadRecorder {
 public:
  explicit ReadRecorder(InputFiles& inputs);
  ReadRecorder(const ReadRecorder&) = delete;
  ReadRecorder& operator=(const ReadRecorder&) = delete;
  ~ReadRecorder();

  /// Tells this thread's recorders.
  static void record(const std::filesystem::path& path);

 private:
  InputFiles& inputs_;
  ReadRecorder* outer_;
};

/// Absolute, with links resolved as far as the path exists.
std::filesystem::path realPath(const std::filesystem::path& path);

}  // namespace mullion::inline core
