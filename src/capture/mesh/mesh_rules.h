#pragma once

#include "capture/mesh/assembly.h"
#include "core/elements/derive.h"

namespace mullion::mesh {

/// The patterns that the rules hold.
struct FoundPatterns {
  /// For each, its counts along one, two or three directions, the innermost first.
  std::vector<std::vector<int>> grids;
  std::vector<int> rings;
};

/// Rules that give the assembly again, on blocks that fill `box` of its frame.
Style styleOf(const Assembly& assembly, const Box3& box, FoundPatterns* found = nullptr);

/// What a style that places a whole building gives on these blocks. Its pieces are in the order of
/// the model's instances. Throws Error if a terminal that is no mesh is used.
Assembly assemblyOf(const std::vector<Solid>& solids, const Style& style);

}  // namespace mullion::mesh
