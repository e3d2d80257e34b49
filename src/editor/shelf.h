#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/image/image.h"
#include "editor/worker.h"
#include "workflows/samples.h"

namespace mullion::editor {

struct ShelfItem {
  enum class State : std::uint8_t { waiting, ready, needs_photos, failed };

  std::string name;
  /// Of a user's style; empty for a sample.
  std::filesystem::path file;
  State state = State::waiting;
  /// A sample's description, or why it failed.
  std::string note;
  std::optional<Style> style;
  /// Null until it is ready, and where there is no OpenGL.
  std::shared_ptr<const Image> picture;

  bool isSample() const { return file.empty(); }
};

/// The samples' styles and the user's own, with pictures. They are captured in the background, one
/// at a time, and kept in the cache under the hash of what they were made from.
class Shelf {
 public:
  Shelf(workflows::SampleFolders folders, std::filesystem::path user_styles,
        const std::function<void()>& wake);

  const std::vector<ShelfItem>& items() const { return items_; }
  /// Changes whenever items() does.
  std::uint64_t revision() const { return revision_; }
  /// Takes in what is finished. Only with `may_work` does it start on what is not in the cache.
  void poll(bool may_work);
  /// Looks again for styles, and for photos that were absent.
  void rescan();

  /// A file for a new style of the user's, named after `hint`. Its folder is made.
  std::filesystem::path freePath(const std::string& hint) const;
  const workflows::SampleFolders& folders() const { return folders_; }

 private:
  void start(const ShelfItem& item, bool cached_only);

  workflows::SampleFolders folders_;
  std::filesystem::path user_styles_;
  std::vector<ShelfItem> items_;
  std::uint64_t revision_ = 0;
  Worker worker_;
};

/// As openSample, but with its styles if the shelf has captured them.
Document openShelvedSample(const std::string& name, bool may_download,
                           const workflows::SampleFolders& folders, const Progress& progress = {});

}  // namespace mullion::editor
