#include "document/file/archive.h"

#include <zip.h>

#include "core/base/files.h"
#include "core/base/limits.h"

namespace mullion::inline document {
namespace {

/// 1 January 2000, as DOS counts.
constexpr zip_uint16_t fixed_date = (20U << 9U) | (1U << 5U) | 1U;

using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

void checkName(const std::string& name) {
  if (name.find("..") != std::string::npos || name.find_first_of("\\:") != std::string::npos ||
      name.starts_with('/')) {
    fail("'{}' lies outside it", name);
  }
}

[[noreturn]] void failTooLarge() {
  fail("it unzips to more than {} bytes", most_file_bytes);
}

void addFile(zip_t* archive, const std::string& name, const std::string& bytes) {
  zip_source_t* source = zip_source_buffer(archive, bytes.data(), bytes.size(), 0);
  const zip_int64_t index =
      source == nullptr ? -1 : zip_file_add(archive, name.c_str(), source, ZIP_FL_ENC_UTF_8);
  if (index < 0) {
    zip_source_free(source);
    fail("cannot zip {}: {}", name, zip_strerror(archive));
  }
  const bool is_picture = name.ends_with(".jpg") || name.ends_with(".png");
  zip_set_file_compression(archive, index, is_picture ? ZIP_CM_STORE : ZIP_CM_DEFLATE, 0);
  zip_file_set_dostime(archive, index, 0, fixed_date, 0);
}

}  // namespace

Archive::Archive(std::string bytes) : bytes_(std::move(bytes)) {
  if (!bytes_.starts_with("PK")) {
    fail("it is {}", bytes_.empty() ? "empty" : "not a Mullion project or style");
  }
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, &error);
  zip_ = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (zip_ == nullptr) {
    zip_source_free(source);
    fail("it is cut off or damaged at {} bytes ({}); copy it again, or use a backup", bytes_.size(),
         cause);
  }
  double total = 0;
  for (zip_int64_t i = zip_get_num_entries(zip_, 0); i-- > 0;) {
    zip_stat_t entry;
    total += zip_stat_index(zip_, i, 0, &entry) == 0 ? static_cast<double>(entry.size) : 0;
  }
  if (total > static_cast<double>(most_file_bytes)) {
    zip_discard(zip_);
    failTooLarge();
  }
}

Archive::~Archive() {
  if (zip_ != nullptr) {
    zip_discard(zip_);
  }
}

bool Archive::has(const std::string& name) const {
  std::error_code ignored;
  return zip_ == nullptr ? std::filesystem::exists(folder_ / name, ignored)
                         : zip_name_locate(zip_, name.c_str(), 0) >= 0;
}

std::string Archive::read(const std::string& name) {
  checkName(name);
  if (!has(name)) {
    fail("it has no {}", name);
  }
  if (zip_ == nullptr) {
    return readFile(folder_ / name);
  }
  zip_stat_t entry;
  // One file may be named, and so read, any number of times.
  if (zip_stat(zip_, name.c_str(), 0, &entry) != 0 || entry.size > most_file_bytes - unzipped_) {
    failTooLarge();
  }
  unzipped_ += entry.size;
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen(zip_, name.c_str(), 0),
                                                                zip_fclose);
  std::string bytes(entry.size, '\0');
  char past_end = 0;
  // Only reading past the end checks the CRC.
  if (!file || zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(file.get(), &past_end, 1) != 0) {
    fail("{} is damaged ({}); copy the file again, or use a backup", name,
         file ? zip_file_strerror(file.get()) : zip_strerror(zip_));
  }
  return bytes;
}

std::string zipped(const FileTree& files) {
  const ZipSource memory(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      memory ? zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr) : nullptr, zip_discard);
  if (!archive) {
    fail("there is no memory to zip the files");
  }
  zip_source_keep(memory.get());
  std::uint64_t total = 0;
  for (const auto& [name, bytes] : files) {
    // It could not be opened again.
    if (total += bytes.size(); total > most_file_bytes) {
      failTooLarge();
    }
    addFile(archive.get(), name, bytes);
  }
  zip_t* closing = archive.release();
  if (zip_close(closing) != 0) {
    archive.reset(closing);
    fail("cannot zip the files: {}", zip_strerror(closing));
  }
  zip_stat_t whole;
  std::string bytes(zip_source_stat(memory.get(), &whole) == 0 ? whole.size : 0, '\0');
  if (bytes.empty() || zip_source_open(memory.get()) != 0 ||
      zip_source_read(memory.get(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
    fail("cannot read the zipped files back");
  }
  zip_source_close(memory.get());
  return bytes;
}

}  // namespace mullion::inline document
