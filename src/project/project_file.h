#pragma once

#include <filesystem>
#include <variant>

#include "project/archive.h"
#include "project/document.h"

// `.mullion` and `.mstyle` files, as docs/files.md specifies them. Errors name the file, the
// place in it and the cause.

namespace mullion {

/// A zip, or the same tree in a folder; a project or a style, told apart by what is in it.
std::variant<Document, Style> openFile(const std::filesystem::path& path);

/// As openFile, refusing a style.
Document openDocument(const std::filesystem::path& path);

/// What a project's zip holds, if it is to lie in `folder`.
FileTree filesOf(const Document& document, const std::filesystem::path& folder);

/// Neither replaces a file of a later format.
void saveDocument(const Document& document, const std::filesystem::path& path);
void saveStyle(const Style& style, const std::filesystem::path& path);

}  // namespace mullion
