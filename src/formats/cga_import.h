#pragma once

#include <filesystem>

#include "document/document.h"

namespace mullion::formats {

bool isCgaName(const std::filesystem::path& path);

/// The CGA that Mullion exports, with its assets, as a building on the box that its constants
/// give. Throws Error with the file's name and the cause.
Building buildingFromCga(const std::filesystem::path& path);

}  // namespace mullion::formats
