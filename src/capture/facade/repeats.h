#pragma once

#include <cstddef>
#include <set>
#include <vector>

namespace mullion::facade {

/// A stretch of a sequence: one label, or a pair that may repeat.
struct Phrase {
  std::size_t first = 0;
  /// How often the pair at `first` occurs in a row; 0 for a single label.
  std::size_t pairs = 0;
};

/// The papers' face rule: each pair AB that occurs more than once gets a star, and AA does not.
/// ABCBCBCBA gives A(BC)*BA. Labels in `once` are never part of a pair.
std::vector<Phrase> findPairs(const std::vector<int>& labels, const std::set<int>& once = {});

/// For a sequence where no pair recurs: stars the outermost occurrences of `feature`, each with
/// its neighbour towards the middle, so that AWBDBWA gives A(WB)*D(BW)*A.
std::vector<Phrase> pairOutermost(const std::vector<int>& labels, int feature,
                                  const std::set<int>& once);

/// For a sequence of `count` labels that reads the same backwards: the phrases of its left half,
/// and their mirror images on the right, so that it stays symmetric as it grows.
std::vector<Phrase> mirrorLeftHalf(const std::vector<Phrase>& phrases, std::size_t count);

}  // namespace mullion::facade
