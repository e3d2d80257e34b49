#include "core/base/files.h"

#include <openssl/sha.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <system_error>

#include "core/base/error.h"
#include "core/base/platform.h"

namespace mullion {
namespace {

namespace fs = std::filesystem;

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

std::error_code lastError() {
  return {errno, std::generic_category()};
}

std::error_code writeNewFile(const fs::path& path, std::string_view bytes) {
  const File file(std::fopen(path.string().c_str(), "wbx"));
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      !flushToDisk(file.get())) {
    return lastError();
  }
  return {};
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
  const std::uintmax_t size = fs::file_size(path, error);
  std::string bytes(error ? 0 : size, '\0');
  if (error || std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
    fail("{}: cannot be read to its end", path.string());
  }
  return bytes;
}

void writeFile(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    fail("{}: cannot be written: it is not an ordinary file; choose another name", path.string());
  }
  // A link is written through, not replaced.
  const fs::path target = fs::exists(old) ? fs::canonical(path, ignored) : path;
  const fs::path temporary =
      target.parent_path() / fmt::format(".mullion-{:08x}.tmp", std::random_device()());
  std::error_code error = writeNewFile(temporary, bytes);
  if (!error && fs::exists(old)) {
    fs::permissions(temporary, old.permissions(), ignored);
  }
  if (!error) {
    fs::rename(temporary, target, error);
  }
  if (error) {
    fs::remove(temporary, ignored);
    fail("{}: cannot be written: {}", path.string(), error.message());
  }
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

}  // namespace mullion
