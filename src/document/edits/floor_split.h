#pragma once

#include <optional>
#include <vector>

#include "document/edits/rule_surgery.h"

// The `floors` of a style's rules, as edits find it and take it apart.

namespace mullion::inline document {

/// The first `floors`, or the one at this line; null if there is none.
op::Split* findFloors(StyleParts& parts, std::optional<int> line = std::nullopt);
/// Throws Error if there is none.
op::Split& floorsAt(StyleParts& parts, std::optional<int> line);

/// One run for each part. Parts that repeated together then repeat each by itself.
std::vector<Run> singleRuns(const op::Split& floors, std::size_t needed_index = 0);

double heightOf(const Part& part, const Rules& rules);

}  // namespace mullion::inline document
