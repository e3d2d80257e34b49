#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "core/grammar/shape.h"

// What assimp does not do for a mesh file.

namespace mullion::formats {

/// Throws Error if a file with this ending is empty or cut off. assimp would read some such files
/// in part without a word.
void checkIsWhole(std::string_view bytes, std::string_view extension,
                  std::vector<std::string>& warnings);

/// The file that a mesh means by this name, which may have another case, backslashes or a wrong
/// folder. It is looked for below the mesh's folder, and then below the one that holds that.
std::optional<std::filesystem::path> findNearby(const std::filesystem::path& mesh,
                                                std::string name);

/// Whether the building seems to stand along z rather than y; `usually` settles a tie.
bool seemsZUp(const Soup& soup, bool usually);

/// The usual unit that makes something of this size a likely building.
double likelyMetresPerUnit(double size);

}  // namespace mullion::formats
