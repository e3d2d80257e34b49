#pragma once

#include <string>

#include "core/grammar/rules.h"
#include "document/divided_building.h"

namespace mullion::facade {

/// Grammar induction: the rules that reproduce this building on its own massing, and give a similar
/// one on any other. Each group is the terminal of its name; the two roofs are terminals too.
Rules induceRules(const DividedBuilding& building, const std::string& sloped_roof,
                  const std::string& flat_roof);

}  // namespace mullion::facade
