#pragma once

#include "document/document.h"

namespace mullion::formats {

struct FspyProject {
  Document document;
  std::vector<std::string> warnings;
};

bool isFspyName(const std::filesystem::path& path);

/// An fSpy project as one solved photo, which stays in that file. The origin is fSpy's, and the
/// axis that is up in the photo becomes Z. Throws Error with the file's name and the cause.
FspyProject importFspy(const std::filesystem::path& path);

}  // namespace mullion::formats
