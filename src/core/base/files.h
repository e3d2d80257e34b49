#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input_files.h"

namespace mullion::inline core {

/// A file's bytes. Throws Error with its name and the cause.
std::string readFile(const std::filesystem::path& path);

/// Writes beside `path`, flushes to the disk and renames, so that `path` is always either the
/// old file or the whole new one. Throws Error with its name and the cause, such as that it is
/// one of `inputs`.
void writeFile(const std::filesystem::path& path, std::string_view bytes,
               const InputFiles& inputs = {});

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

/// Bytes that are gathered for a file. Past a megabyte, they wait on the disk.
class Spool {
 public:
  explicit Spool(std::string first = {}) : last_(std::move(first)) {}

  void add(std::string_view bytes);
  /// Puts a comma before all but the first. Returns the item's index.
  std::size_t addItem(std::string_view text);
  std::size_t size() const { return spilled_ + last_.size(); }
  std::size_t items() const { return items_; }
  /// Hands over all the bytes, a piece at a time.
  void read(const std::function<void(std::string_view)>& take) const;

 private:
  File spill_;
  std::size_t spilled_ = 0;
  std::size_t items_ = 0;
  std::string last_;
};

/// Files that belong together. None takes its name until all are written, and without commit()
/// nothing is left of them. Any thread may add to it.
class OutputFiles {
 public:
  /// Adding one of `inputs` throws Error.
  explicit OutputFiles(InputFiles inputs) : inputs_(std::move(inputs)) {}
  OutputFiles(const OutputFiles&) = delete;
  OutputFiles& operator=(const OutputFiles&) = delete;
  ~OutputFiles();

  /// Its parent must be there.
  void makeFolder(const std::filesystem::path& path);
  void add(const std::filesystem::path& path, std::string_view bytes);
  void add(const std::filesystem::path& path, const std::vector<const Spool*>& pieces);
  /// Renames them in the order that they were added. Returns their paths, sorted.
  std::vector<std::filesystem::path> commit();

 private:
  struct Staged {
    std::filesystem::path temporary;
    std::filesystem::path target;
  };
  void stage(const std::filesystem::path& path, const std::function<void(std::FILE*)>& write);

  InputFiles inputs_;
  std::mutex mutex_;
  std::vector<Staged> staged_;
  std::vector<std::filesystem::path> new_folders_;
};

/// SHA-256 in lower-case hexadecimal.
std::string sha256(std::string_view bytes);

}  // namespace mullion::inline core
