#include "core/base/files.h"

#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <set>
#include <system_error>

#include "core/base/limits.h"
#include "core/base/platform.h"
#include "mullion/interruption.h"

namespace mullion::inline core {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() {
  return {errno, std::generic_category()};
}

constexpr std::size_t piece_bytes = std::size_t{1} << 20U;

[[noreturn]] void failWriting(const fs::path& path, const std::error_code& error) {
  fail("{}: cannot be written: {}", path.string(), error.message());
}

void put(std::string_view bytes, std::FILE* file, const fs::path& path) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size()) {
    failWriting(path, lastError());
  }
}

/// The temporary files and new folders of all the OutputFiles that have not been committed.
struct Unfinished {
  std::mutex mutex;
  /// A folder comes after what is in it.
  std::set<fs::path, std::greater<>> paths;
};

Unfinished& unfinished() {
  static Unfinished all;
  return all;
}

/// A folder that another program has put something in stays.
void discard(const fs::path& path) {
  std::error_code ignored;
  fs::remove(path, ignored);
}

}  // namespace

std::string readFile(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (!error && !fs::is_regular_file(status)) {
    fail("{}: cannot be read: it is {}", path.string(),
         fs::is_directory(status) ? "a folder" : "not an ordinary file");
  }
  const File file(std::fopen(path.string().c_str(), "rb"));
  if (!file) {
    fail("{}: cannot be read: {}", path.string(), lastError().message());
  }
  ReadRecorder::record(path);
  const std::uintmax_t size = fs::file_size(path, error);
  if (!error && size > most_file_bytes) {
    fail("{}: it has {} bytes, and the limit is {}", path.string(), size, most_file_bytes);
  }
  std::string bytes(error ? 0 : size, '\0');
  if (error || std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
    fail("{}: cannot be read to its end", path.string());
  }
  return bytes;
}

void writeFile(const fs::path& path, std::string_view bytes, const InputFiles& inputs) {
  std::error_code ignored;
  OutputFiles files(inputs);
  files.add(fs::is_symlink(path, ignored) && fs::exists(path, ignored) ? fs::canonical(path) : path,
            bytes);
  files.commit();
}

void Spool::add(std::string_view bytes) {
  last_ += bytes;
  if (last_.size() < piece_bytes) {
    return;
  }
  if (!spill_) {
    spill_.reset(std::tmpfile());
  }
  if (!spill_) {
    failWriting("a temporary file", lastError());
  }
  put(last_, spill_.get(), "a temporary file");
  spilled_ += last_.size();
  last_.clear();
}

std::size_t Spool::addItem(std::string_view text) {
  add(items_ > 0 ? "," : "");
  add(text);
  return items_++;
}

void Spool::read(const std::function<void(std::string_view)>& take) const {
  if (spill_ && std::fseek(spill_.get(), 0, SEEK_SET) != 0) {
    failWriting("a temporary file", lastError());
  }
  std::string piece;
  for (std::size_t left = spilled_; left > 0; left -= piece.size()) {
    piece.resize(std::min(left, piece_bytes));
    if (std::fread(piece.data(), 1, piece.size(), spill_.get()) != piece.size()) {
      fail("a temporary file cannot be read to its end");
    }
    take(piece);
  }
  take(last_);
}

OutputFiles::~OutputFiles() {
  const std::scoped_lock lock(unfinished().mutex);
  for (const Staged& file : staged_) {
    discard(file.temporary);
    unfinished().paths.erase(file.temporary);
  }
  for (; !new_folders_.empty(); new_folders_.pop_back()) {
    discard(new_folders_.back());
    unfinished().paths.erase(new_folders_.back());
  }
}

void OutputFiles::makeFolder(const fs::path& path) {
  const std::scoped_lock lock(mutex_, unfinished().mutex);
  std::error_code error;
  if (!path.empty() && fs::create_directory(path, error)) {
    new_folders_.push_back(path);
    unfinished().paths.insert(path);
  }
  if (error) {
    failWriting(path, error);
  }
}

void OutputFiles::add(const fs::path& path, std::string_view bytes) {
  stage(path, [&](std::FILE* file) { put(bytes, file, path); });
}

void OutputFiles::add(const fs::path& path, const std::vector<const Spool*>& pieces) {
  stage(path, [&](std::FILE* file) {
    for (const Spool* piece : pieces) {
      piece->read([&](std::string_view bytes) { put(bytes, file, path); });
    }
  });
}

void OutputFiles::stage(const fs::path& path, const std::function<void(std::FILE*)>& write) {
  inputs_.refuseToReplace(path);
  std::error_code ignored;
  // A link is replaced, not written through: whoever sent the folder may have put it there.
  const fs::file_status old = fs::symlink_status(path, ignored);
  if (fs::exists(old) && !fs::is_regular_file(old) && !fs::is_symlink(old)) {
    fail("{}: cannot be written: it is not an ordinary file; choose another name", path.string());
  }
  // Renaming would take no notice of this.
  if (fs::is_regular_file(old) && (old.permissions() & fs::perms::owner_write) == fs::perms::none) {
    fail("{}: cannot be written: it is read-only; choose another name", path.string());
  }
  std::random_device random;
  const fs::path temporary =
      path.parent_path() / fmt::format(".mullion-{:08x}{:08x}.tmp", random(), random());
  File file;
  {
    const std::scoped_lock lock(mutex_, unfinished().mutex);
    file.reset(std::fopen(temporary.string().c_str(), "wbx"));
    if (!file) {
      failWriting(path, lastError());
    }
    staged_.push_back({temporary, path});
    unfinished().paths.insert(temporary);
  }
  if (fs::is_regular_file(old)) {
    fs::permissions(temporary, old.permissions(), ignored);
  }
  write(file.get());
  if (!flushToDisk(file.get())) {
    failWriting(path, lastError());
  }
}

std::vector<fs::path> OutputFiles::commit() {
  std::vector<fs::path> written;
  std::set<fs::path> folders;
  {
    const std::scoped_lock lock(unfinished().mutex);
    for (const auto& [temporary, target] : staged_) {
      std::error_code error;
      fs::rename(temporary, target, error);
      if (error) {
        failWriting(target, error);
      }
      unfinished().paths.erase(temporary);
      written.push_back(target);
      folders.insert(target.parent_path());
    }
    for (const fs::path& folder : new_folders_) {
      unfinished().paths.erase(folder);
    }
  }
  staged_.clear();
  new_folders_.clear();
  std::ranges::for_each(folders, flushFolderToDisk);
  // Several threads may have added them.
  std::ranges::sort(written);
  return written;
}

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  std::string text;
  for (const unsigned char byte : digest) {
    text += fmt::format("{:02x}", byte);
  }
  return text;
}

}  // namespace mullion::inline core

void mullion::discardUnfinishedFiles() {
  unfinished().mutex.lock();  // For good.
  std::ranges::for_each(unfinished().paths, discard);
}
