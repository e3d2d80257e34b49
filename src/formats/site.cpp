#include "formats/site.h"

#include <algorithm>
#include <map>

namespace mullion::formats {
namespace {

constexpr double quarter_side_m = 200;

/// Its coordinates' bits in turn: Morton's order.
std::uint64_t rankOf(const Eigen::Vector2i& square) {
  constexpr unsigned bits = 20;
  std::uint64_t rank = 0;
  for (unsigned bit = bits; bit-- > 0;) {
    for (const int coordinate : square) {
      rank = 2 * rank + ((static_cast<unsigned>(coordinate) + (1U << (bits - 1))) >> bit & 1U);
    }
  }
  return rank;
}

}  // namespace

std::vector<Quarter> quartersOf(const Site& site) {
  std::map<std::uint64_t, Quarter> ranked;
  for (std::size_t i = 0; i < site.bounds.size(); ++i) {
    const Eigen::Vector2i square =
        (site.bounds[i].center().head<2>() / quarter_side_m).array().round().cast<int>();
    ranked.try_emplace(rankOf(square), Quarter{square}).first->second.buildings.push_back(i);
  }
  std::vector<Quarter> quarters;
  quarters.reserve(ranked.size());
  for (auto& [rank, quarter] : ranked) {
    quarters.push_back(std::move(quarter));
  }
  return quarters;
}

std::span<const Quarter> shareOf(std::span<const Quarter> quarters, int part, int parts) {
  std::vector<std::size_t> before{0};
  for (const Quarter& quarter : quarters) {
    before.push_back(before.back() + quarter.buildings.size());
  }
  const auto start = [&](int share) {
    return static_cast<std::size_t>(
        std::ranges::lower_bound(before, before.back() * share / parts) - before.begin());
  };
  return quarters.subspan(start(part - 1), start(part) - start(part - 1));
}

}  // namespace mullion::formats
