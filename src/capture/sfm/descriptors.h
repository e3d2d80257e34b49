#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace mullion::sfm {

/// So that the product of two descriptors, rounding included, fits 16 bits.
constexpr float descriptor_length = 248;

/// Gradients in eight directions, for each of four by four cells.
struct Descriptor {
  /// None is over 127.
  std::array<std::uint8_t, 128> values{};
  /// A dark blob is never compared with a light one.
  bool is_dark = false;
  /// The squared distance to the most alike in its own photo, once that is known.
  int self_match_distance = std::numeric_limits<int>::max();
};

void findSelfMatches(std::span<Descriptor> descriptors);

/// That of the same feature in the picture turned a quarter.
Descriptor turned(const Descriptor& descriptor);

struct Match {
  std::uint16_t first = 0;
  std::uint16_t second = 0;
  /// No other feature of either photo comes close, as one of a repeated window would.
  bool is_distinct = false;

  bool operator==(const Match&) const = default;
};

enum class Instructions : std::uint8_t { portable, fastest };

/// The features that are each other's most alike. `fastest` uses AVX2 where the processor has it;
/// the arithmetic is in integers, so the result is the same.
std::vector<Match> matchDescriptors(std::span<const Descriptor> first,
                                    std::span<const Descriptor> second,
                                    Instructions instructions = Instructions::fastest);

}  // namespace mullion::sfm
