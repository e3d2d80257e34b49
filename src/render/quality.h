#pragma once

#include <cstdint>

namespace mullion {

/// A draft is for a view that is moving.
enum class Quality : std::uint8_t { draft, full };

}  // namespace mullion
