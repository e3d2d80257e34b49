#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>

struct zip;

namespace mullion::inline document {

/// Files' bytes by their relative names.
using FileTree = std::map<std::string, std::string>;

/// A zip file, or the same tree unzipped in a folder. Errors leave out the archive's own name.
class Archive {
 public:
  /// `bytes` are those of a zip file.
  explicit Archive(std::string bytes);
  explicit Archive(std::filesystem::path folder) : folder_(std::move(folder)) {}
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  bool has(const std::string& name) const;
  std::string read(const std::string& name);

 private:
  std::filesystem::path folder_;
  std::string bytes_;
  zip* zip_ = nullptr;
  std::uint64_t unzipped_ = 0;
};

/// The same files always give the same bytes.
std::string zipped(const FileTree& files);

}  // namespace mullion::inline document
