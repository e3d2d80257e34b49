#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace mullion::sfm {

/// The norm of a descriptor, chosen so that the dot product of two, rounding included, fits 16
/// bits.
constexpr float descriptor_length = 248;

/// A RootSIFT descriptor: gradients in eight directions, for each of four by four cells.
struct Descriptor {
  /// None is over 127.
  std::array<std::uint8_t, 128> values{};
  /// A dark blob is never compared with a light one.
  bool is_dark = false;
  /// The squared distance to the nearest other descriptor of the same photo, once that is known.
  int self_match_distance = std::numeric_limits<int>::max();
};

/// Sets `self_match_distance` in the descriptors of one photo.
void findSelfMatches(std::span<Descriptor> descriptors);

/// The descriptor of the same feature in the picture rotated by 90 degrees.
Descriptor turned(const Descriptor& descriptor);

struct Match {
  std::uint16_t first = 0;
  std::uint16_t second = 0;
  /// The match passes Lowe's ratio test against the other features of both photos. One on a
  /// repeated window does not.
  bool is_distinct = false;

  bool operator==(const Match&) const = default;
};

enum class Instructions : std::uint8_t { portable, fastest };

/// Mutual nearest neighbours, by brute force. `fastest` uses AVX2 where the processor has it; the
/// arithmetic is in integers, so the result is the same.
std::vector<Match> matchDescriptors(std::span<const Descriptor> first,
                                    std::span<const Descriptor> second,
                                    Instructions instructions = Instructions::fastest);

}  // namespace mullion::sfm
