#include "capture/sfm/descriptors.h"

#include <algorithm>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__)
#define MULLION_HAS_AVX2_PATH
#include <immintrin.h>
#endif

namespace mullion::sfm {
namespace {

constexpr std::size_t lanes = 16;
constexpr std::size_t dimension_pairs = 64;
/// Descriptors that are compared with a block at once, so that it is loaded once for them all.
constexpr std::size_t rows = 4;

using Lanes = std::array<std::uint16_t, lanes>;

/// Sixteen descriptors, interleaved two values at a time.
struct alignas(32) Block {
  std::array<std::array<std::uint8_t, 2 * lanes>, dimension_pairs> values{};
};

/// For one descriptor, the two best products in each lane, and the block of the best.
struct Leaders {
  Lanes best{};
  Lanes next{};
  Lanes block{};
};

using Rows = std::array<const std::uint8_t*, rows>;

/// Also raises `column_best` to each lane's best product with these rows.
void comparePortably(const Rows& from, std::span<const Block> blocks,
                     std::array<Leaders, rows>& leaders, std::span<Lanes> column_best) {
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    for (std::size_t row = 0; row < rows; ++row) {
      Lanes sums{};
      for (std::size_t pair = 0; pair < dimension_pairs; ++pair) {
        const auto& values = blocks[block].values[pair];
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          sums[lane] += from[row][2 * pair] * values[2 * lane] +
                        from[row][2 * pair + 1] * values[2 * lane + 1];
        }
      }
      auto& [best, next, best_block] = leaders[row];
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        next[lane] = std::max(next[lane], std::min(best[lane], sums[lane]));
        best_block[lane] = sums[lane] > best[lane] ? block : best_block[lane];
        best[lane] = std::max(best[lane], sums[lane]);
        column_best[block][lane] = std::max(column_best[block][lane], sums[lane]);
      }
    }
  }
}

#ifdef MULLION_HAS_AVX2_PATH
[[gnu::target("avx2")]] inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

[[gnu::target("avx2")]] inline void store(Lanes& to, __m256i value) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to.data()), value);
}

[[gnu::target("avx2")]] inline void record(__m256i sums, std::size_t block, Leaders& leaders,
                                           Lanes& column_best) {
  const __m256i best = load(leaders.best.data());
  const __m256i raised = _mm256_max_epu16(best, sums);
  store(leaders.next, _mm256_max_epu16(load(leaders.next.data()), _mm256_min_epu16(best, sums)));
  store(leaders.block,
        _mm256_blendv_epi8(_mm256_set1_epi16(static_cast<std::int16_t>(block)),
                           load(leaders.block.data()), _mm256_cmpeq_epi16(raised, best)));
  store(leaders.best, raised);
  store(column_best, _mm256_max_epu16(load(column_best.data()), sums));
}

[[gnu::target("avx2")]] void compareByAvx2(const Rows& from, std::span<const Block> blocks,
                                           std::array<Leaders, rows>& leaders,
                                           std::span<Lanes> column_best) {
  std::array<std::array<Lanes, rows>, dimension_pairs> spread;
  for (std::size_t i = 0; i < dimension_pairs * rows; ++i) {
    std::int16_t both = 0;
    std::memcpy(&both, from[i % rows] + 2 * (i / rows), sizeof both);
    store(spread[i / rows][i % rows], _mm256_set1_epi16(both));
  }
  // Two blocks at a time keep the multipliers busy rather than the loads.
  for (std::size_t block = 0; block < blocks.size(); block += 2) {
    __m256i sums[2 * rows] = {};
    for (std::size_t pair = 0; pair < dimension_pairs; ++pair) {
      const __m256i first = load(blocks[block].values[pair].data());
      const __m256i second = load(blocks[block + 1].values[pair].data());
#pragma GCC unroll 4
      for (std::size_t row = 0; row < rows; ++row) {
        const __m256i own = load(spread[pair][row].data());
        sums[row] = _mm256_add_epi16(sums[row], _mm256_maddubs_epi16(own, first));
        sums[rows + row] = _mm256_add_epi16(sums[rows + row], _mm256_maddubs_epi16(own, second));
      }
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 2 * rows; ++i) {
      record(sums[i], block + i / rows, leaders[i % rows], column_best[block + i / rows]);
    }
  }
}
#endif

auto comparer([[maybe_unused]] Instructions instructions) {
#ifdef MULLION_HAS_AVX2_PATH
  if (instructions == Instructions::fastest && __builtin_cpu_supports("avx2")) {
    return &compareByAvx2;
  }
#endif
  return &comparePortably;
}

std::vector<std::uint16_t> indicesOf(std::span<const Descriptor> descriptors, bool is_dark) {
  std::vector<std::uint16_t> indices;
  for (std::size_t i = 0; i < descriptors.size(); ++i) {
    if (descriptors[i].is_dark == is_dark) {
      indices.push_back(static_cast<std::uint16_t>(i));
    }
  }
  return indices;
}

/// An even number of blocks, padded with zeros.
std::vector<Block> blocksOf(std::span<const Descriptor> descriptors,
                            const std::vector<std::uint16_t>& chosen) {
  std::vector<Block> blocks((chosen.size() + 2 * lanes - 1) / (2 * lanes) * 2);
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    for (std::size_t pair = 0; pair < dimension_pairs; ++pair) {
      std::memcpy(&blocks[i / lanes].values[pair][2 * (i % lanes)],
                  &descriptors[chosen[i]].values[2 * pair], 2);
    }
  }
  return blocks;
}

struct Nearest {
  std::size_t column = 0;
  int product = 0;
  int next_product = 0;
};

Nearest nearestOf(const Leaders& leaders) {
  const std::size_t lane = std::ranges::max_element(leaders.best) - leaders.best.begin();
  Lanes others = leaders.best;
  others[lane] = leaders.next[lane];
  return {leaders.block[lane] * lanes + lane, leaders.best[lane], std::ranges::max(others)};
}

int squaredDistance(const Descriptor& a, const Descriptor& b) {
  int sum = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    sum += (a.values[i] - b.values[i]) * (a.values[i] - b.values[i]);
  }
  return sum;
}

/// For each descriptor `own` of `first`, its nearest neighbour among the descriptors `other` of
/// `second`. `column_best` gets the best dot product of each of `other`.
std::vector<Nearest> findNearest(std::span<const Descriptor> first,
                                 const std::vector<std::uint16_t>& own,
                                 std::span<const Descriptor> second,
                                 const std::vector<std::uint16_t>& other, Instructions instructions,
                                 std::vector<Lanes>& column_best) {
  const auto compare = comparer(instructions);
  const std::vector<Block> blocks = blocksOf(second, other);
  column_best.assign(blocks.size(), {});
  std::vector<Nearest> nearest(own.size() + rows);
  for (std::size_t start = 0; start < own.size(); start += rows) {
    Rows from{};
    for (std::size_t row = 0; row < rows; ++row) {
      from[row] = first[own[std::min(start + row, own.size() - 1)]].values.data();
    }
    std::array<Leaders, rows> leaders{};
    compare(from, blocks, leaders, column_best);
    std::ranges::transform(leaders, &nearest[start], nearestOf);
  }
  return nearest;
}

}  // namespace

void findSelfMatches(std::span<Descriptor> descriptors) {
  for (const bool is_dark : {false, true}) {
    const std::vector<std::uint16_t> own = indicesOf(descriptors, is_dark);
    std::vector<Lanes> column_best;
    const std::vector<Nearest> nearest =
        findNearest(descriptors, own, descriptors, own, Instructions::fastest, column_best);
    for (std::size_t i = 0; i < own.size(); ++i) {
      // Each descriptor's nearest neighbour is itself, so the second nearest is taken.
      descriptors[own[i]].self_match_distance = 2 * (nearest[i].product - nearest[i].next_product);
    }
  }
}

Descriptor turned(const Descriptor& descriptor) {
  Descriptor result = descriptor;
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    const std::size_t x = i / 8 % 4;
    const std::size_t y = i / 32;
    result.values[32 * x + 8 * (3 - y) + (i + 2) % 8] = descriptor.values[i];
  }
  return result;
}

std::vector<Match> matchDescriptors(std::span<const Descriptor> first,
                                    std::span<const Descriptor> second, Instructions instructions) {
  constexpr double distinct_ratio = 0.8;
  constexpr double farthest = 0.6 * descriptor_length;
  std::vector<Match> matches;
  for (const bool is_dark : {false, true}) {
    const std::vector<std::uint16_t> own = indicesOf(first, is_dark);
    const std::vector<std::uint16_t> other = indicesOf(second, is_dark);
    if (other.empty()) {
      continue;
    }
    std::vector<Lanes> column_best;
    const std::vector<Nearest> nearest =
        findNearest(first, own, second, other, instructions, column_best);
    for (std::size_t i = 0; i < own.size(); ++i) {
      const auto [column, product, next_product] = nearest[i];
      std::uint16_t& best = column_best[column / lanes][column % lanes];
      if (product == 0 || product != best) {
        continue;
      }
      best = 0;  // Of equals, the first has it.
      const Descriptor& one = first[own[i]];
      const Descriptor& another = second[other[column]];
      const int distance = squaredDistance(one, another);
      const int next_distance = std::min({distance + 2 * (product - next_product),
                                          one.self_match_distance, another.self_match_distance});
      if (distance < farthest * farthest) {
        matches.push_back(
            {own[i], other[column], distance < distinct_ratio * distinct_ratio * next_distance});
      }
    }
  }
  return matches;
}

}  // namespace mullion::sfm
