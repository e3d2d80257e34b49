#pragma once

#include <cstdio>
#include <filesystem>

// All that differs between operating systems.

namespace mullion {

/// Makes what was written to `file` survive a power cut. False, with errno set, if it cannot.
bool flushToDisk(std::FILE* file);

/// Where Mullion keeps downloads for this user. It may not exist yet.
std::filesystem::path cacheFolder();

}  // namespace mullion
