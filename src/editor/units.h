#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace mullion::editor {

enum class Units : std::uint8_t { metres, feet };

/// What a bare typed number means, in metres.
double unitLength(Units units);

/// As `24.10 m`, `24.10 ±0.03 m` or `79.07 ft`.
std::string lengthText(double length_m, Units units, std::optional<double> deviation_m = {});

}  // namespace mullion::editor
