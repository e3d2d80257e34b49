#include "editor/autosave.h"

#include <algorithm>
#include <random>

#include "core/base/files.h"
#include "core/base/platform.h"
#include "document/file/project_file.h"

namespace mullion::editor {

namespace fs = std::filesystem;

std::optional<RecoveryFolder> RecoveryFolder::claim(const fs::path& folder) {
  std::FILE* file = std::fopen((folder / "lock").string().c_str(), "a");
  if (file == nullptr) {
    return std::nullopt;
  }
  RecoveryFolder claimed;
  claimed.folder_ = folder;
  claimed.lock_.reset(file, [](std::FILE* open) { std::fclose(open); });
  return tryLock(file) ? std::optional(claimed) : std::nullopt;
}

RecoveryFolder RecoveryFolder::create(const fs::path& root) {
  std::random_device random;
  const fs::path folder = root / fmt::format("{:08x}{:08x}", random(), random());
  std::error_code error;
  fs::create_directories(folder, error);
  if (const std::optional<RecoveryFolder> claimed = claim(folder)) {
    return *claimed;
  }
  fail("{}: {}", root.string(), error ? error.message() : "a file there cannot be locked");
}

std::optional<RecoveryFolder> RecoveryFolder::adoptOrphan(const fs::path& root) {
  std::vector<std::pair<fs::file_time_type, fs::path>> folders;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(root, error)) {
    const fs::file_time_type time = fs::last_write_time(entry.path() / "unsaved.mullion", error);
    if (!error) {
      folders.emplace_back(time, entry.path());
    }
  }
  std::ranges::sort(folders, std::greater());
  for (const auto& [time, folder] : folders) {
    if (std::optional<RecoveryFolder> claimed = claim(folder)) {
      return claimed;
    }
  }
  return std::nullopt;
}

fs::path RecoveryFolder::origin() const {
  try {
    return readFile(folder_ / "origin");
  } catch (const Error&) {
    return {};
  }
}

std::shared_ptr<KnownFile> RecoveryFolder::knownOrigin() const {
  auto known = std::make_shared<KnownFile>();
  const fs::path path = origin();
  if (std::error_code ignored; fs::is_regular_file(path, ignored)) {
    const bool is_newer =
        fs::last_write_time(path, ignored) > fs::last_write_time(projectFile(), ignored);
    known->remember(path, is_newer ? "" : readFile(path));
  }
  return known;
}

void RecoveryFolder::write(const Document& document, const fs::path& origin) const {
  writeFile(folder_ / "origin", origin.string());
  saveDocument(document, projectFile());
}

void RecoveryFolder::remove() const {
  std::error_code ignored;  // At worst the work is offered once more.
  fs::remove_all(folder_, ignored);
}

Autosave::Autosave(fs::path root, const std::function<void()>& wake, Worker::OnError on_error)
    : root_(std::move(root)), on_error_(std::move(on_error)), worker_(wake) {}

Autosave::~Autosave() {
  worker_.wait();
}

void Autosave::keep(const std::shared_ptr<const Document>& document, const fs::path& origin) {
  if (kept_.lock() == document) {
    return;
  }
  kept_ = document;
  try {
    if (!folder_) {
      folder_ = RecoveryFolder::create(root_);
    }
  } catch (const Error& error) {
    on_error_(error.what());
    return;
  }
  const auto write = [folder = *folder_, document, origin](const Progress&) -> Worker::Delivery {
    folder.write(*document, origin);
    return [] {};
  };
  worker_.start("write", write, on_error_);
}

void Autosave::discard() {
  kept_.reset();
  if (!folder_) {
    return;
  }
  worker_.cancel("write");
  const auto remove = [folder = *folder_](const Progress&) -> Worker::Delivery {
    folder.remove();
    return [] {};
  };
  worker_.start(fmt::format("remove {}", ++removals_), remove, on_error_);
  folder_.reset();
}

void Autosave::takeOver(RecoveryFolder folder) {
  discard();
  folder_ = std::move(folder);
}

}  // namespace mullion::editor
