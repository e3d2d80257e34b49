#pragma once

#include <string>

#include "capture/facade/divided_building.h"
#include "core/grammar/rules.h"

namespace mullion {

/// The rules that give this building back on its own massing, and its like on any other. Each
/// group is the terminal of its name; the two roofs are terminals too.
Rules induceRules(const DividedBuilding& building, const std::string& sloped_roof,
                  const std::string& flat_roof);

}  // namespace mullion
