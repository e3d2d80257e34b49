#include "capture/facade/pattern.h"

#include <algorithm>

namespace mullion::facade {
namespace {

// Strips count as alike if their sizes differ by no more than the error of marks and of building
// work.
constexpr double alike_m = 0.06;
constexpr double alike_part = 0.05;
constexpr double negligible_m = 0.01;

/// Where some rows have a feature.
struct Span {
  double from = 0;
  double to = 0;
  bool rigid = false;
  std::vector<const Tile*> rows;
};

std::vector<Span> featureSpans(const std::vector<const Tile*>& rows,
                               const std::vector<Group>& groups) {
  std::vector<Span> features;
  for (const Tile* row : rows) {
    for (const Tile& part : row->parts) {
      if (holdsFeature(part, groups)) {
        features.push_back(
            {part.box.min().x(), part.box.max().x(), isRigid(part, 0, groups), {row}});
      }
    }
  }
  std::ranges::stable_sort(features, {}, &Span::from);
  std::vector<Span> merged;
  for (const Span& feature : features) {
    if (merged.empty() || feature.from > merged.back().to - negligible_m) {
      merged.push_back(feature);
    } else {
      merged.back().to = std::max(merged.back().to, feature.to);
      merged.back().rigid = merged.back().rigid || feature.rigid;
      merged.back().rows.push_back(feature.rows.front());
    }
  }
  return merged;
}

bool alike(const Strip& a, const Strip& b) {
  const double tolerance = std::max(alike_m, a.fixed ? 0 : alike_part * a.size_m);
  return a.fixed == b.fixed && std::abs(a.size_m - b.size_m) <= tolerance &&
         std::ranges::equal(a.tiles, b.tiles,
                            [&](const Tile& p, const Tile& q) { return alike(p, q, tolerance); });
}

bool holds(const Strip& strip, CellKind kind, const std::vector<Group>& groups) {
  return std::ranges::any_of(strip.tiles,
                             [&](const Tile& tile) { return holds(tile, kind, groups); });
}

/// Labels each strip by the index of the first that is like it, and evens out their sizes.
std::vector<int> label(std::vector<Strip>& strips) {
  std::vector<int> labels;
  std::vector<double> sums(strips.size(), 0);
  for (const Strip& strip : strips) {
    std::size_t first = 0;
    while (first < labels.size() &&
           (labels[first] != static_cast<int>(first) || !alike(strips[first], strip))) {
      ++first;
    }
    labels.push_back(static_cast<int>(first));
    sums[first] += strip.size_m;
  }
  for (std::size_t i = 0; i < strips.size(); ++i) {
    strips[i].size_m = sums[labels[i]] / static_cast<double>(std::ranges::count(labels, labels[i]));
  }
  return labels;
}

Pattern patternOf(std::vector<Strip> strips, bool must_repeat, const std::vector<Group>& groups) {
  Pattern pattern{.strips = std::move(strips)};
  const std::vector<int> labels = label(pattern.strips);
  std::set<int> doors;
  std::vector<int> windows;
  for (const int first : labels) {
    if (holds(pattern.strips[first], CellKind::door, groups)) {
      doors.insert(first);
    } else if (holds(pattern.strips[first], CellKind::window, groups)) {
      windows.push_back(first);
    }
  }
  pattern.phrases = findPairs(labels, doors);
  if (!labels.empty() && std::equal(labels.begin(), labels.end(), labels.rbegin())) {
    pattern.phrases = mirrorLeftHalf(pattern.phrases, labels.size());
  }
  const bool windows_repeat = std::ranges::any_of(pattern.phrases, [&](const Phrase& phrase) {
    return phrase.pairs > 0 && (std::ranges::count(windows, labels[phrase.first]) > 0 ||
                                std::ranges::count(windows, labels[phrase.first + 1]) > 0);
  });
  if (must_repeat && !windows.empty() && !windows_repeat) {
    const int commonest =
        std::ranges::max(windows, {}, [&](int first) { return std::ranges::count(labels, first); });
    pattern.phrases = pairOutermost(labels, commonest, doors);
  }
  return pattern;
}

}  // namespace

bool Pattern::repeats() const {
  return std::ranges::any_of(phrases, [](const Phrase& phrase) { return phrase.pairs > 0; });
}

Pattern patternOf(const Tile& tile, const std::vector<Group>& groups) {
  std::vector<Strip> strips;
  strips.reserve(tile.parts.size());
  for (const Tile& part : tile.parts) {
    strips.push_back({{part}, part.size(tile.axis), isRigid(part, tile.axis, groups)});
  }
  return patternOf(std::move(strips), false, groups);
}

bool areAligned(const std::vector<const Tile*>& rows, const std::vector<Group>& groups) {
  return std::ranges::all_of(featureSpans(rows, groups), [](const Span& span) {
    return std::set(span.rows.begin(), span.rows.end()).size() == span.rows.size();
  });
}

Pattern sharedPatternOf(const std::vector<const Tile*>& rows, const std::vector<Group>& groups) {
  std::vector<Strip> strips;
  double reached = rows.front()->box.min().x();
  const auto extend = [&](double end, bool fixed) {
    if (end < reached + negligible_m) {
      return;
    }
    Strip& strip = strips.emplace_back(Strip{.size_m = end - reached, .fixed = fixed});
    for (const Tile* row : rows) {
      const Box2 column(Vec2(reached, row->box.min().y()), Vec2(end, row->box.max().y()));
      strip.tiles.push_back(crop(*row, column, groups));
    }
    reached = end;
  };
  for (const Span& span : featureSpans(rows, groups)) {
    extend(span.from, false);
    extend(span.to, span.rigid);
  }
  extend(rows.front()->box.max().x(), false);
  if (!strips.empty() && std::ranges::all_of(strips, &Strip::fixed)) {
    // A sliver of plain wall at each end takes up the width that whole bays leave, so that no bay
    // stretches.
    const Strip hair{std::vector<Tile>(rows.size()), negligible_m};
    strips.insert(strips.begin(), hair);
    strips.push_back(hair);
  }
  return patternOf(std::move(strips), true, groups);
}

}  // namespace mullion::facade
