#include "core/grammar/spacing.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

constexpr double rounding_error_m = 1e-6;
constexpr double most_parts = 2e6;
/// Where next to nothing floats, fixed parts give way by this much rather than go, since sizes
/// are rounded.
constexpr double rounding_part = 0.02;
/// With more repeats than this, some get their extra one together.
constexpr std::size_t most_repeats_searched = 8;
/// Sizes that differ by less than this part still read as mirror images.
constexpr double mirror_tolerance = 0.05;
// Mullions and posts look wrong when they grow fat, so the bays between them give way first.
constexpr double slender_pier_m = 0.35;
constexpr double slender_pier_part = 0.2;
constexpr double bay_give = 0.12;

struct Total {
  double fixed = 0;
  double floating = 0;

  double all() const { return fixed + floating; }
  bool fitsIn(double length, double least_scale) const {
    const bool is_tight = floating < rounding_part * fixed;
    return (is_tight ? (1 - rounding_part) * fixed : fixed + least_scale * floating) <=
           length + rounding_error_m;
  }
  void add(const Total& other, double times) {
    fixed += times * other.fixed;
    floating += times * other.floating;
  }
};

/// The sizes outside any repeat, then those of each repeat.
std::vector<Total> totalsOf(std::span<const Slot> slots) {
  std::vector<Total> totals(1);
  for (const Slot& slot : slots) {
    totals.resize(std::max<std::size_t>(totals.size(), slot.repeat + 1));
    (slot.floating ? totals[slot.repeat].floating : totals[slot.repeat].fixed) += slot.size;
  }
  return totals;
}

Total sumOf(const std::vector<Total>& totals, const std::vector<int>& counts) {
  Total sum;
  for (std::size_t i = 0; i < totals.size(); ++i) {
    sum.add(totals[i], counts[i]);
  }
  return sum;
}

int checkedCount(double count, std::size_t slots) {
  if (std::isnan(count) || count * static_cast<double>(slots) > most_parts) {
    fail("it repeats {:g} times; make its parts larger", count);
  }
  return static_cast<int>(std::max(count, 0.0));
}

/// Calls `visit` with each slot's index in order, going through repeat r `counts[r]` times.
template <typename Visit>
void unroll(std::span<const Slot> slots, const std::vector<int>& counts, const Visit& visit) {
  for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
    while (end < slots.size() && slots[end].repeat == slots[first].repeat) {
      ++end;
    }
    for (int turn = 0; turn < counts[slots[first].repeat]; ++turn) {
      for (std::size_t slot = first; slot < end; ++slot) {
        visit(slot);
      }
    }
  }
}

bool mirrors(const Slot& a, const Slot& b) {
  return a.floating == b.floating && std::abs(a.size - b.size) <= mirror_tolerance * a.size;
}

/// The slots in order, if they read the same backwards with each repeat taken `times`.
std::vector<std::size_t> palindrome(std::span<const Slot> slots, std::size_t totals, int times) {
  std::vector<int> counts(totals, times);
  counts[0] = 1;
  std::vector<std::size_t> order;
  unroll(slots, counts, [&](std::size_t slot) { order.push_back(slot); });
  const bool same = std::equal(order.begin(), order.end(), order.rbegin(),
                               [&](auto a, auto b) { return mirrors(slots[a], slots[b]); });
  return same ? order : std::vector<std::size_t>();
}

/// By what part the fixed slots may change their size before the floating ones do.
double giveOf(std::span<const Slot> slots, const std::vector<Total>& totals) {
  const bool has_stout_pier = std::ranges::any_of(slots, [](const Slot& slot) {
    return slot.repeat > 0 && slot.floating && slot.size > slender_pier_m;
  });
  const bool is_slender = std::all_of(totals.begin() + 1, totals.end(), [](const Total& repeat) {
    return repeat.floating > 0 && repeat.floating < slender_pier_part * repeat.fixed;
  });
  return totals.size() > 1 && is_slender && !has_stout_pier ? bay_give : 0;
}

/// The scale of the fixed parts that brings the floating ones nearest to their own sizes.
double easing(const Total& sum, double length, double give) {
  return sum.fixed > 0 ? std::clamp((length - sum.floating) / sum.fixed, 1 - give, 1 + give) : 1;
}

/// How far from their own sizes the parts would be. Worse than any stretch of floating parts is
/// one of fixed parts, then an overflow, and then no part at all.
double strain(const Total& sum, double length, double least_scale) {
  constexpr double worse = 1e3;
  if (sum.all() <= 0) {
    return std::numeric_limits<double>::infinity();
  }
  if (sum.floating <= 0) {
    return worse + std::abs(std::log(length / sum.fixed));
  }
  const double scale = std::max((length - sum.fixed) / sum.floating, least_scale);
  return sum.fitsIn(length, least_scale) ? std::abs(std::log(scale)) : 2 * worse + sum.all();
}

std::vector<int> chooseCounts(std::span<const Slot> slots, const std::vector<Total>& totals,
                              double length, double least_scale) {
  const std::size_t repeats = totals.size() - 1;
  std::vector<int> counts(totals.size(), 1);
  const double period = sumOf(totals, counts).all() - totals[0].all();
  if (period < rounding_error_m) {
    return counts;
  }
  const int common = checkedCount(std::floor((length - totals[0].all()) / period), slots.size());
  const bool symmetric = repeats > 1 && !palindrome(slots, totals.size(), 2).empty();
  const std::size_t choices =
      std::min(symmetric ? (repeats + 1) / 2 : repeats, most_repeats_searched);
  const double give = giveOf(slots, totals);
  std::vector<int> best;
  double least_strain = 0;
  for (unsigned extras = 0; extras < 1U << choices; ++extras) {
    for (std::size_t i = 0; i < repeats; ++i) {
      const std::size_t choice = symmetric ? std::min(i, repeats - 1 - i) : i;
      counts[i + 1] = common + static_cast<int>((extras >> (choice % choices)) & 1U);
    }
    const Total sum = sumOf(totals, counts);
    const double ease = easing(sum, length, give);
    const double candidate =
        strain({ease * sum.fixed, sum.floating}, length, least_scale) + std::abs(std::log(ease));
    if (best.empty() || candidate < least_strain - 1e-9) {
      best = counts;
      least_strain = candidate;
    }
  }
  return best;
}

/// Sets the smallest fixed parts outside the repeats to nothing, until the rest fit.
void dropSmallest(std::vector<Slot>& slots, std::size_t totals, double length) {
  const std::vector<std::size_t> order = palindrome(slots, totals, 0);
  const auto feature_size = [](const Slot& slot) {
    const bool is_feature = !slot.floating && slot.repeat == 0 && slot.size > 0;
    return is_feature ? slot.size : std::numeric_limits<double>::infinity();
  };
  for (Total rest = totalsOf(slots)[0]; rest.fixed > 0 && !rest.fitsIn(length, least_pier_scale);
       rest = totalsOf(slots)[0]) {
    std::vector<Slot> fewer = slots;
    const std::size_t smallest = std::ranges::min_element(slots, {}, feature_size) - slots.begin();
    fewer[smallest].size = 0;
    if (!order.empty()) {
      fewer[order.rbegin()[std::ranges::find(order, smallest) - order.begin()]].size = 0;
    }
    if (totalsOf(fewer)[0].all() <= 0) {
      return;  // The last parts stay, squeezed, since something must cover the face.
    }
    slots = std::move(fewer);
  }
}

void fit(std::span<const Slot> slots, double length, double least_scale,
         std::vector<Placement>& placements) {
  std::vector<Total> totals = totalsOf(slots);
  const std::vector<int> counts = chooseCounts(slots, totals, length, least_scale);
  std::vector<Slot> remaining;
  if (!totals[0].fitsIn(length, least_pier_scale)) {
    remaining.assign(slots.begin(), slots.end());
    dropSmallest(remaining, totals.size(), length);
    slots = remaining;
    totals = totalsOf(slots);
  }
  const Total sum = sumOf(totals, counts);
  const double ease = easing(sum, length, giveOf(slots, totals));
  const bool floats = sum.floating > 0 && ease * sum.fixed <= length;
  const double fixed_scale = floats ? ease : length / sum.all();
  const double floating_scale = floats ? (length - ease * sum.fixed) / sum.floating : fixed_scale;
  placements.clear();
  double start = 0;
  unroll(slots, counts, [&](std::size_t slot) {
    const double size = slots[slot].size * (slots[slot].floating ? floating_scale : fixed_scale);
    if (size > rounding_error_m) {
      placements.push_back({slot, start, size});
      start += size;
    }
  });
}

}  // namespace

void spaceBySplit(std::span<const Slot> slots, double length, std::vector<Placement>& placements) {
  const std::vector<Total> totals = totalsOf(slots);
  std::vector<int> counts(totals.size(), 1);
  const bool any_floats = sumOf(totals, counts).floating > 0;
  const auto repeats = static_cast<double>(std::max<std::size_t>(totals.size() - 1, 1));
  const double share = std::max(length - totals[0].all(), 0.0) / repeats;
  for (std::size_t i = 1; i < totals.size(); ++i) {
    const double exact = totals[i].all() > 0 ? share / totals[i].all() : 0;
    const double least = totals[0].floating > 0 || exact <= 0 ? 0 : 1;
    counts[i] = checkedCount(
        any_floats ? std::max(std::round(exact), least) : std::ceil(exact - 1e-9), slots.size());
    if (any_floats && counts[i] > least &&
        counts[i] * totals[i].fixed > (length - totals[0].fixed) / repeats + rounding_error_m) {
      --counts[i];
    }
  }
  const Total sum = sumOf(totals, counts);
  const double scale = sum.floating > 0 ? std::max(length - sum.fixed, 0.0) / sum.floating : 0;
  // With nothing to give way, each repeat is cut where its share ends.
  std::vector<double> room(totals.size(), any_floats ? length : share);
  room[0] = length;
  placements.clear();
  double start = 0;
  unroll(slots, counts, [&](std::size_t index) {
    const Slot& slot = slots[index];
    const double size =
        std::min({slot.size * (slot.floating ? scale : 1), room[slot.repeat], length - start});
    if (size > rounding_error_m) {
      placements.push_back({index, start, size});
      start += size;
      room[slot.repeat] -= size;
    }
  });
}

void spaceByFit(std::span<const Slot> slots, double length, std::vector<Placement>& placements) {
  fit(slots, length, least_pier_scale, placements);
}

void spaceFloors(std::span<const Slot> slots, double height, double least_scale,
                 std::vector<Placement>& placements) {
  std::vector<Slot> remaining(slots.begin(), slots.end());
  const auto is_single_floor = [](const Slot& slot) {
    return slot.floating && slot.repeat == 0 && slot.size > 0;
  };
  while (std::ranges::count_if(remaining, is_single_floor) > 1 &&
         !totalsOf(remaining)[0].fitsIn(height, least_scale)) {
    std::ranges::find_if(remaining.rbegin(), remaining.rend(), is_single_floor)->size = 0;
  }
  fit(remaining, height, least_scale, placements);
}

}  // namespace mullion::inline core
