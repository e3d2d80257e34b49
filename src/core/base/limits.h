#pragma once

#include <cstddef>
#include <cstdint>

#include "core/base/error.h"

// The limits that several readers share. docs/files.md lists them with the others.

namespace mullion::inline core {

/// Of one file, and of all that one archive unzips to.
constexpr std::uint64_t most_file_bytes = 1'000'000'000;

inline void checkPhotoCount(std::size_t count) {
  constexpr std::size_t most = 2000;
  if (count > most) {
    fail("it has more than {} photos; give those of one building", most);
  }
}

/// Of one mesh or building.
inline void checkTriangleCount(double count) {
  constexpr double most = 20e6;
  if (count > most) {
    fail("it comes to {:.0f} triangles or more, and the limit is {:.0f}", count, most);
  }
}

}  // namespace mullion::inline core
