#include "capture/facade/repeats.h"

#include <algorithm>
#include <map>

namespace mullion::facade {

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
  std::size_t last = first;
  for (std::size_t i = first; i < labels.size(); ++i) {
    last = labels[i] == feature ? i : last;
  }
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

std::vector<Phrase> mirrorLeftHalf(const std::vector<Phrase>& phrases, std::size_t count) {
  const auto end_of = [](const Phrase& phrase) {
    return phrase.first + std::max<std::size_t>(2 * phrase.pairs, 1);
  };
  const auto middle = std::ranges::find_if(
      phrases, [&](const Phrase& phrase) { return 2 * end_of(phrase) > count; });
  std::vector<Phrase> result(phrases.begin(), middle);
  // A pair that runs past the middle alternates all the way to its mirror image.
  const std::size_t middle_count = count - 2 * middle->first;
  if (middle->pairs > 0 && middle_count > 1) {
    result.push_back({middle->first, middle_count / 2});
  }
  if (middle_count % 2 == 1) {
    result.push_back({count - middle->first - 1});
  }
  for (auto phrase = std::make_reverse_iterator(middle); phrase != phrases.rend(); ++phrase) {
    result.push_back({count - end_of(*phrase), phrase->pairs});
  }
  return result;
}

}  // namespace mullion::facade
