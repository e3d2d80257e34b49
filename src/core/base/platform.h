#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

// The system calls that differ between operating systems. The others are EGL in `render/gl`, and
// the terminal and signals in `cli`.

namespace mullion::inline core {

/// Makes what was written to `file` survive a power cut. False, with errno set, if it cannot.
bool flushToDisk(std::FILE* file);

/// The same for the names in a folder, as far as its file system allows.
void flushFolderToDisk(const std::filesystem::path& folder);

/// Lets the calling thread, and those that it starts, give way to the window's.
void lowerThreadPriority();

/// Says that a large block of memory is about to be filled. Faulting it in a small page at a time
/// can cost far more than writing it.
void preferLargePages(void* block, std::size_t bytes);

/// Where Mullion keeps downloads for this user. It may not exist yet.
std::filesystem::path cacheFolder();

/// Where Mullion keeps what this user would miss: styles and unsaved work. It may not exist yet.
std::filesystem::path userDataFolder();

/// Where the samples and the network are: near the installed program or library, or else in the
/// checkout that it was built from.
std::filesystem::path programDataFolder();

/// Loads a shared library for good, by its name without prefix or ending. Throws Error if it is not
/// installed.
void* loadLibrary(std::string_view name, int major_version);
/// In that library or one that it uses; null if there is none.
void* findSymbol(void* library, const char* name);

/// Claims an open file until it is closed or the process ends. False if another has claimed it.
bool tryLock(std::FILE* file);

}  // namespace mullion::inline core
