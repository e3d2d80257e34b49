#pragma once

#include <vector>

#include "core/grammar/model.h"
#include "core/grammar/style.h"

namespace mullion {

/// Covers a massing with a style. Throws Error, with the rule and its line, if a rule never ends,
/// makes too many terminals or is used where it means nothing.
Model derive(const std::vector<Solid>& solids, const Style& style);

}  // namespace mullion
