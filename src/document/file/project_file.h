#pragma once

#include <filesystem>
#include <mutex>
#include <variant>

#include "document/document.h"
#include "document/file/archive.h"

// `.mullion` and `.mstyle` files, as docs/files.md specifies them. Errors name the file, the
// place in it and the cause.

namespace mullion::inline document {

/// What a project's file held when it was last read or written here, so that saving does not
/// replace another's work. Any thread may use it.
class KnownFile {
 public:
  /// `parts` are the files of a project that is a folder.
  void remember(const std::filesystem::path& path, std::string_view bytes, InputFiles parts = {});
  /// Empty if none is known.
  std::filesystem::path path() const;
  /// The file, or those in the folder.
  InputFiles files() const;
  /// Whether this is the file that is known, and it now holds something else.
  bool hasChanged(const std::filesystem::path& path, std::string_view bytes) const;

 private:
  mutable std::mutex mutex_;
  std::filesystem::path path_;
  std::string sha256_;
  InputFiles parts_;
};

/// A zip, or the same tree in a folder; a project or a style, told apart by what is in it.
std::variant<Document, Style> openFile(const std::filesystem::path& path,
                                       KnownFile* known = nullptr);

/// As openFile, refusing a style.
Document openDocument(const std::filesystem::path& path, KnownFile* known = nullptr);

/// What a project's zip holds, if it is to lie in `folder`.
FileTree filesOf(Document document, const std::filesystem::path& folder);

/// Neither replaces a file of a later format, nor a `known` one that has changed, nor one that the
/// document or the job (`inputs`) reads. The `known` file itself may be among those.
void saveDocument(const Document& document, const std::filesystem::path& path,
                  KnownFile* known = nullptr, const InputFiles& inputs = {});
void saveStyle(const Style& style, const std::filesystem::path& path,
               const InputFiles& inputs = {});

}  // namespace mullion::inline document
