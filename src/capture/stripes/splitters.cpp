#include "capture/stripes/splitters.h"

#include <algorithm>
#include <numeric>

#include "capture/facade/thumbnail.h"
#include "capture/stripes/periods.h"
#include "core/base/statistics.h"

namespace mullion::stripes {
namespace {

/// Samples to a stripe, once the foreshortening is taken out.
constexpr int fine = 24;
constexpr double least_period = 2.4;

/// A profile resampled so that every stripe has about the same length. A "position" is in this
/// warped profile, and a "place" is in the original.
class WarpedProfile {
 public:
  WarpedProfile(const Signal& profile, const Signal& periods)
      : positions_(Signal::Zero(profile.size())) {
    for (Eigen::Index i = 1; i < positions_.size(); ++i) {
      positions_[i] = positions_[i - 1] + 2 * fine / (periods[i - 1] + periods[i]);
    }
    Signal sums = Signal::Zero(profile.size() + 1);
    std::partial_sum(profile.begin(), profile.end(), sums.begin() + 1);
    values =
        Signal::NullaryExpr(static_cast<Eigen::Index>(length()) + 1, [&](Eigen::Index position) {
          const double place = placeOf(static_cast<double>(position));
          const double half = std::max(valueAt(periods, place) / fine, 0.5);
          const double from = std::max(place + 0.5 - half, 0.0);
          const double to = std::min(place + 0.5 + half, static_cast<double>(profile.size()));
          return (valueAt(sums, to) - valueAt(sums, from)) / (to - from);
        });
  }

  double length() const { return positions_[positions_.size() - 1]; }

  double placeOf(double position) const {
    const auto next = std::upper_bound(positions_.begin() + 1, positions_.end() - 1, position);
    return static_cast<double>(next - positions_.begin()) -
           (*next - position) / (*next - *(next - 1));
  }

  Signal stripeAt(double position) const {
    return Signal::LinSpaced(fine, position, position + fine - 1).unaryExpr([&](double own) {
      return valueAt(values, own);
    });
  }

  Signal values;

 private:
  Signal positions_;
};

/// The start of a stripe that looks like the usual one.
struct Beat {
  double position = 0;
  double likeness = 0;
};

/// How similar to the pattern a stripe starting at each position would be. The first position is
/// half a stripe before the profile.
Signal likenessTo(const Signal& pattern, const WarpedProfile& warped) {
  const Signal energy = boxMean((warped.values - boxMean(warped.values, fine)).square(), fine);
  // A plain band may have the pattern's shape, but far fainter than its neighbours.
  const Signal strength = (2.5 * energy / (boxMean(energy, 7 * fine) + 1e-9)).min(1);
  return strength * Signal::NullaryExpr(warped.values.size(), [&](Eigen::Index i) {
           return correlationOf(pattern, warped.stripeAt(static_cast<double>(i) - fine / 2.0));
         });
}

/// The best chain of starts about a stripe apart, by dynamic programming. It may leap an
/// interruption.
std::vector<Beat> beatsIn(const Signal& likeness, bool may_leap) {
  constexpr double leap_cost = 0.7;
  const auto size = static_cast<int>(likeness.size());
  Signal sums = likeness;
  std::vector<int> from(size, -1);
  for (int i = fine * 5 / 4; i < size; ++i) {
    sums[i] = -size;
  }
  for (int i = 0; i < size; ++i) {
    for (int step = fine * 2 / 3; step <= std::min(i, (may_leap ? 5 : 3) * fine / 2); ++step) {
      const double stretch = 14 * std::pow(std::log(1.0 * step / fine), 2);
      const double sum =
          sums[i - step] + likeness[i] - (may_leap ? std::min(stretch, leap_cost) : stretch);
      from[i] = sum > sums[i] ? i - step : from[i];
      sums[i] = std::max(sums[i], sum);
    }
  }
  int last = 0;
  const int tail = std::min(size, fine * 5 / 4);
  sums.tail(tail).maxCoeff(&last);
  std::vector<Beat> beats;
  for (int i = size - tail + last; i >= 0; i = from[i]) {
    const double offset =
        peakOffset(valueAt(likeness, i - 1), likeness[i], valueAt(likeness, i + 1));
    beats.push_back({i + offset - fine / 2.0, likeness[i]});
  }
  std::ranges::reverse(beats);
  return beats;
}

Signal meanStripe(const WarpedProfile& warped, const std::vector<Beat>& beats, double phase = 0) {
  Signal sum = Signal::Zero(fine);
  double weight = 1e-9;
  for (const Beat& beat : beats) {
    const double own = std::pow(std::max(beat.likeness, 0.0), 2);
    sum += own * warped.stripeAt(beat.position + phase);
    weight += own;
  }
  return sum / weight;
}

double usualLikeness(const std::vector<Beat>& beats) {
  std::vector<double> all(beats.size());
  std::ranges::transform(beats, all.begin(), &Beat::likeness);
  return medianOf(all);
}

std::vector<Beat> firstBeats(const WarpedProfile& warped, bool may_leap) {
  constexpr int tries = 5;
  std::vector<Beat> best;
  for (int i = 0; i < tries; ++i) {
    const Signal one = warped.stripeAt((warped.length() - fine) * (i + 0.5) / tries);
    const std::vector<Beat> beats = beatsIn(likenessTo(one, warped), may_leap);
    best = best.empty() || usualLikeness(beats) > usualLikeness(best) ? beats : best;
  }
  return beatsIn(likenessTo(meanStripe(warped, best), warped), may_leap);
}

/// The periods, as measured between the confident beats.
Signal periodsBetween(const std::vector<Beat>& beats, const WarpedProfile& warped,
                      const Signal& rough) {
  constexpr int stations = 128;
  const double scale = (stations - 1.0) / static_cast<double>(rough.size() - 1);
  Signal roots = Signal::LinSpaced(stations, 0, stations - 1).unaryExpr([&](double station) {
    return std::sqrt(valueAt(rough, station / scale));
  });
  Signal weights = Signal::Constant(stations, 1e-5);
  for (std::size_t i = 1; i < beats.size(); ++i) {
    const double from = warped.placeOf(beats[i - 1].position + fine / 2.0);
    const double to = warped.placeOf(beats[i].position + fine / 2.0);
    const double stretch = (beats[i].position - beats[i - 1].position) / fine - 1;
    const double weight =
        std::pow(std::max(std::min(beats[i - 1].likeness, beats[i].likeness), 0.0), 6) *
        std::exp(-std::pow(stretch / 0.2, 4));
    const int station =
        std::clamp(static_cast<int>(std::lround(scale * (from + to) / 2)), 0, stations - 1);
    roots[station] =
        std::lerp(roots[station], std::sqrt(to - from), weight / (weights[station] += weight));
  }
  const double sigma = stations * std::max(1.0 / 14, 1.5 / static_cast<double>(beats.size()));
  const Signal trend = trendOf(roots, weights, sigma).max(std::sqrt(least_period)).square();
  return Signal::LinSpaced(rough.size(), 0, stations - 1).unaryExpr([&](double station) {
    return valueAt(trend, station);
  });
}

/// Where in the pattern a stripe begins: where the outline does, if it does so at both ends, and
/// else at its sharpest edge. An outline that ends in corners, and not in sides, does not tell.
double phaseOf(const WarpedProfile& warped, const std::vector<Beat>& beats, const Signal& pattern,
               bool has_sides) {
  const double start = std::remainder(-beats.front().position, fine);
  const double off = std::remainder(warped.length() - beats.back().position - start, fine);
  if (has_sides && std::abs(off) < 0.3 * fine) {
    return start + off / 2;
  }
  const bool is_start_whole = beats.front().likeness > 0.9 && beats.back().likeness < 0.6;
  const bool is_end_whole = beats.back().likeness > 0.9 && beats.front().likeness < 0.6;
  int edge = 0;
  (pattern(Eigen::ArrayXi::LinSpaced(fine, 2, fine + 1).unaryExpr([](int i) { return i % fine; })) -
   pattern)
      .abs()
      .maxCoeff(&edge);
  if (has_sides && (is_start_whole || is_end_whole)) {
    return is_start_whole ? start : start + off;
  }
  return edge + 1;
}

/// The stripes' borders as warped positions, and whether each stripe is odd.
class Chain {
 public:
  explicit Chain(double start) : positions{start} {}

  void add(double to, int parts, bool odd) {
    const double from = positions.back();
    for (int i = 1; i <= parts; ++i) {
      positions.push_back(std::lerp(from, to, 1.0 * i / parts));
      is_odd.push_back(odd);
    }
  }

  std::vector<double> positions;
  std::vector<bool> is_odd;
};

int stripesIn(double positions) {
  return static_cast<int>(std::lround(positions / fine));
}

/// Links the confident stripes. A gap between two is filled with more stripes, unless `interrupts`
/// says otherwise.
template <typename Test>
Chain chainOf(const std::vector<Beat>& sure, double length, const Test& interrupts) {
  const double first = sure.front().position;
  const bool has_odd_start = interrupts(0, first);
  const int before = has_odd_start ? 1 : std::max(stripesIn(first), 0);
  Chain chain(has_odd_start ? 0 : first - fine * before);
  chain.add(first, before, has_odd_start);
  for (std::size_t i = 1; i <= sure.size(); ++i) {
    const double from = sure[i - 1].position;
    const double to = i < sure.size() ? sure[i].position : length;
    // What the first stripe lacks or has too much of is made up at the end.
    const int parts =
        std::max(stripesIn(to - from + (i < sure.size() ? 0 : chain.positions[0])), 1);
    if (interrupts(from + fine, to)) {
      chain.add(from + fine, 1, false);
      chain.add(to, 1, true);
    } else {
      chain.add(i < sure.size() ? to : from + fine * parts, parts, false);
    }
  }
  return chain;
}

}  // namespace

Splitters findSplitters(const Signal& whole_profile, const Signal& whole_support, const Vec2& ends,
                        std::optional<bool> is_regular, std::optional<int> count) {
  const double length = std::max(ends[1] - ends[0], 8.0);
  const Signal places = Signal::LinSpaced(std::lround(length) + 1, ends[0], ends[0] + length);
  const Signal profile = places.unaryExpr([&](double at) { return valueAt(whole_profile, at); });
  const Signal support =
      places.unaryExpr([&](double at) { return valueAt(whole_support, at); }) + 1e-9;
  Vec2 range(least_period, length / 2.2);
  if (count) {
    range = (length / *count * Vec2(0.3, 2.5)).cwiseMax(range[0]).cwiseMin(range[1]);
  }
  const bool may_leap = !is_regular.value_or(false);
  Signal periods = periodsOf(profile, support, range);
  for (int round = 0; round < 2; ++round) {
    const WarpedProfile rough(profile, periods);
    periods = periodsBetween(firstBeats(rough, may_leap), rough, periods);
  }
  const WarpedProfile warped(profile, periods);
  std::vector<Beat> beats = firstBeats(warped, may_leap);
  const auto is_side = [&](double position, double inward) {
    return valueAt(support, warped.placeOf(position + inward * fine / 2)) >
           0.6 * valueAt(support, warped.placeOf(position + inward * 2 * fine));
  };
  const bool has_sides = is_side(0, 1) && is_side(warped.length(), -1);
  const Signal pattern =
      meanStripe(warped, beats, phaseOf(warped, beats, meanStripe(warped, beats), has_sides));
  const Signal likeness = likenessTo(pattern, warped);
  beats = beatsIn(likeness, may_leap);
  Splitters found{.likeness = usualLikeness(beats),
                  .contrast = std::sqrt((pattern - pattern.mean()).square().mean())};
  const double least_likeness = 0.75 * found.likeness;
  std::erase_if(beats, [&](const Beat& beat) {
    return beat.likeness < least_likeness || beat.position > warped.length() - fine / 2.0;
  });
  const auto interrupts = [&](double from, double to) {
    const double place = warped.placeOf((from + to) / 2);
    const double stripes = (to - from) / fine;
    const bool is_clear = found.likeness > 0.85 && valueAt(periods, place) > 5 &&
                          valueAt(support, place) > 0.25 * support.maxCoeff();
    // An end that is cut short looks like the start or the end of a stripe.
    const bool is_end = from == 0 || to == warped.length();
    return may_leap && (is_clear || is_regular) && stripes > (is_end ? 0.8 : 0.4) &&
           stripes < 2.7 &&
           (std::abs(stripes - std::round(stripes)) > 0.25 ||
            valueAt(likeness, from + fine / 2.0) < 0.45);
  };
  Chain chain = beats.empty() ? Chain(0) : chainOf(beats, warped.length(), interrupts);
  const bool is_seen = found.likeness > 0.7;
  const bool is_recounted = count && (!is_seen || std::cmp_not_equal(chain.is_odd.size(), *count));
  if (is_recounted) {
    chain = Chain(0);
    chain.add(warped.length(), *count, false);
  }
  for (const double position : chain.positions) {
    const double part = is_recounted && !is_seen
                            ? position / warped.length()
                            : warped.placeOf(position) / static_cast<double>(places.size() - 1);
    found.places.push_back(ends[0] + part * length);
  }
  found.is_odd = std::move(chain.is_odd);
  return found;
}

}  // namespace mullion::stripes
