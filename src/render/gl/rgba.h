#pragma once

#include <cstdint>
#include <vector>

#include "core/image/image.h"

namespace mullion::gl {

/// Pixels as the driver holds them: rows from the top, four bytes a pixel.
struct Rgba {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> bytes;

  Image colour() const;
  std::vector<std::uint8_t> alpha() const;
};

/// Adds up the bytes of passes of one size.
class PassSum {
 public:
  void add(const std::vector<std::uint8_t>& bytes);
  std::vector<std::uint8_t> mean() const;

 private:
  std::vector<std::uint16_t> sums_;
  unsigned count_ = 0;
};

}  // namespace mullion::gl
