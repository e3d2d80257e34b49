#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace mullion {

/// A file's bytes. Throws Error with its name and the cause.
std::string readFile(const std::filesystem::path& path);

/// Writes beside `path`, flushes to the disk and renames, so that `path` is always either the
/// old file or the whole new one. Throws Error with its name and the cause.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// SHA-256 in lower-case hexadecimal.
std::string sha256(std::string_view bytes);

}  // namespace mullion
