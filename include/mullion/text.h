#pragma once

#include <array>
#include <string>
#include <vector>

// What people type, read alike in every locale. Each throws Error if the text is something else.

namespace mullion {

using Points = std::vector<std::array<double, 2>>;

/// As `10,20 300,25 310,200`.
Points pointsIn(const std::string& text);

/// As `12`, `-0.4`, `3,5 m`, `40 ft` or `12' 6"`. `1,200` could be two lengths, and is refused.
double metresIn(const std::string& text);

}  // namespace mullion
