#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "document/file/project_file.h"
#include "editor/worker.h"

namespace mullion::editor {

/// One window's unsaved work: a folder that stays locked for as long as its process lives, so that
/// a folder which can be locked was left by a crash.
class RecoveryFolder {
 public:
  /// A new one in `root`. Throws Error if it cannot be made.
  static RecoveryFolder create(const std::filesystem::path& root);
  /// The latest in `root` that holds work and has no living owner.
  static std::optional<RecoveryFolder> adoptOrphan(const std::filesystem::path& root);

  std::filesystem::path projectFile() const { return folder_ / "unsaved.mullion"; }
  /// The file that the work belongs in; empty if it was never saved.
  std::filesystem::path origin() const;
  /// That file, which counts as changed if it has been written since this work was.
  std::shared_ptr<KnownFile> knownOrigin() const;
  void write(const Document& document, const std::filesystem::path& origin) const;
  void remove() const;

 private:
  static std::optional<RecoveryFolder> claim(const std::filesystem::path& folder);

  std::filesystem::path folder_;
  std::shared_ptr<std::FILE> lock_;
};

/// Keeps a copy of unsaved work, written in the background.
class Autosave {
 public:
  Autosave(std::filesystem::path root, const std::function<void()>& wake, Worker::OnError on_error);
  Autosave(const Autosave&) = delete;
  Autosave& operator=(const Autosave&) = delete;
  /// The copy stays, unless `discard` came before.
  ~Autosave();

  /// Does nothing if this is the snapshot that it has.
  void keep(const std::shared_ptr<const Document>& document, const std::filesystem::path& origin);
  /// The work is saved, or given up.
  void discard();
  /// Goes on in the folder of work that has been recovered.
  void takeOver(RecoveryFolder folder);
  void poll() { worker_.deliver(); }
  bool isBusy() const { return worker_.isBusy(); }
  const std::filesystem::path& root() const { return root_; }

 private:
  std::filesystem::path root_;
  Worker::OnError on_error_;
  std::optional<RecoveryFolder> folder_;
  std::weak_ptr<const Document> kept_;
  std::size_t removals_ = 0;
  Worker worker_;
};

}  // namespace mullion::editor
