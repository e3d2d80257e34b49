#include "capture/facade/repeats.h"

#include <algorithm>
#include <map>

namespace mullion {

std::vector<Phrase> findPairs(const std::vector<int>& labels, const std::set<int>& once) {
  const auto pair_at = [&](std::size_t i) { return std::pair(labels[i], labels[i + 1]); };
  std::map<std::pair<int, int>, int> occurrences;
  for (std::size_t i = 0; i + 1 < labels.size(); ++i) {
    if (labels[i] != labels[i + 1] && !once.contains(labels[i]) && !once.contains(labels[i + 1])) {
      ++occurrences[pair_at(i)];
    }
  }
  std::vector<Phrase> phrases;
  for (std::size_t i = 0; i < labels.size();) {
    Phrase phrase{.first = i};
    while (i + 1 < labels.size() && pair_at(i) == pair_at(phrase.first) &&
           occurrences[pair_at(i)] > 1) {
      ++phrase.pairs;
      i += 2;
    }
    i += phrase.pairs == 0 ? 1 : 0;
    phrases.push_back(phrase);
  }
  return phrases;
}

std::vector<Phrase> pairOutermost(const std::vector<int>& labels, int feature,
                                  const std::set<int>& once) {
  const std::size_t first = std::ranges::find(labels, feature) - labels.begin();
  const std::size_t last = labels.rend() - std::find(labels.rbegin(), labels.rend(), feature) - 1;
  std::set<std::size_t> starts;
  if (first + 1 < labels.size() && !once.contains(labels[first + 1])) {
    starts.insert(first);
  }
  if (last > (starts.empty() ? 0 : first + 2) && !once.contains(labels[last - 1])) {
    starts.insert(last - 1);
  }
  std::vector<Phrase> phrases;
  for (std::size_t i = 0; i < labels.size(); i += 1 + phrases.back().pairs) {
    phrases.push_back({.first = i, .pairs = starts.count(i)});
  }
  return phrases;
}

}  // namespace mullion
