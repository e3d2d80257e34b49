#pragma once

#include <string>

#include "core/grammar/style.h"
#include "document/file/archive.h"

namespace mullion::inline document {

/// From `style.json` and the files beside it. `prefix` is empty or a folder, with its slash.
Style readStyle(Archive& archive, const std::string& prefix);
void writeStyle(const Style& style, const std::string& prefix, FileTree& files);

}  // namespace mullion::inline document
