#include "capture/mesh/welded_repeats.h"

#include <algorithm>
#include <map>

#include "capture/mesh/point_index.h"

namespace mullion::mesh {
namespace {

using Pair = std::pair<std::uint32_t, std::uint32_t>;

constexpr double same_radii_m = 0.002;
/// A face of at most so many triangles may join one neighbour here and another there.
constexpr std::size_t small_unit = 4;

struct Unit {
  Moments moments;
  std::size_t triangles = 0;
  std::uint32_t label = 0;
  /// A bit for each material.
  std::uint64_t materials = 0;
};

/// All places where units of two labels have the same relative pose.
struct Pairing {
  std::vector<Pair> pairs;
  /// How many more triangles would be stored if they were merged.
  std::size_t cost = 0;
};

struct Form {
  Vec3 radii;
  std::uint64_t tag = 0;
};

/// Single-linkage clusters of forms that have one tag, linked by steps of `same_radii_m`. Noise
/// then does not split a cluster, whatever the order of its forms.
std::vector<Indices> sortsOf(const std::vector<Form>& forms) {
  PointIndex twins(same_radii_m / 4);
  PointIndex likes(same_radii_m);
  // For each point of those two, its form.
  Indices firsts;
  DisjointSets sorts(forms.size());
  for (std::uint32_t i = 0; i < forms.size(); ++i) {
    const auto& [radii, tag] = forms[i];
    if (const std::uint32_t twin = twins.findOrAdd(radii, tag); twin < firsts.size()) {
      sorts.unite(firsts[twin], i);
      continue;
    }
    likes.find(radii, tag, [&](std::uint32_t like) {
      sorts.unite(firsts[like], i);
      return false;
    });
    likes.add(radii, tag);
    firsts.push_back(i);
  }
  return sorts.sets();
}

class Grower {
 public:
  Grower(const Soup& soup, const Indices& parts) : sets_(soup.size()), units_(soup.size()) {
    forEachEdge(Topology(soup).edges(), [&](std::span<const Topology::Edge> uses) {
      const std::uint32_t one = uses.front().triangle;
      const std::uint32_t other = uses.back().triangle;
      if (uses.size() == 2 && parts[one] == parts[other] && areSmooth(soup[one], soup[other])) {
        sets_.unite(one, other);
        return;
      }
      for (std::size_t i = 0; i < uses.size(); ++i) {
        for (std::size_t j = i + 1; j < std::min(uses.size(), i + 4); ++j) {
          neighbours_.emplace_back(uses[i].triangle, uses[j].triangle);
        }
      }
    });
    for (std::uint32_t i = 0; i < soup.size(); ++i) {
      units_[sets_.root(i)].moments.add(soup[i]);
      ++units_[sets_.root(i)].triangles;
    }
    std::map<const Material*, std::uint64_t> materials;
    Indices roots;
    std::vector<Form> forms;
    for (std::uint32_t i = 0; i < soup.size(); ++i) {
      if (sets_.root(i) == i) {
        const std::uint64_t material =
            materials.try_emplace(soup[i].material.get(), materials.size()).first->second;
        units_[i].materials = std::uint64_t{1} << (material % 64);
        roots.push_back(i);
        forms.push_back({units_[i].moments.radii(), material});
      }
    }
    for (const Indices& sort : sortsOf(forms)) {
      for (const std::uint32_t form : sort) {
        units_[roots[form]].label = static_cast<std::uint32_t>(counts_.size());
      }
      counts_.push_back(sort.size());
    }
  }

  /// False if nothing more is worth merging.
  bool grow() {
    std::vector<Pairing> pairings = findPairings();
    std::ranges::stable_sort(pairings, {}, [](const Pairing& pairing) {
      return std::pair(pairing.cost, -std::ssize(pairing.pairs));
    });
    std::vector<bool> is_changed(counts_.size());
    std::vector<const Pairing*> chosen;
    for (const Pairing& pairing : pairings) {
      const std::uint32_t one = units_[pairing.pairs[0].first].label;
      const std::uint32_t other = units_[pairing.pairs[0].second].label;
      if (!is_changed[one] && !is_changed[other]) {
        chosen.push_back(&pairing);
      }
      // Pairings that had to wait keep their priority, so that no worse pairing takes their units.
      is_changed[one] = is_changed[other] = true;
    }
    for (const Pairing* pairing : chosen) {
      merge(*pairing);
    }
    return !chosen.empty();
  }

  std::vector<Indices> repeats() {
    constexpr std::size_t least_saving = 8;
    std::vector<Indices> sets = sets_.sets();
    std::erase_if(sets, [&](const Indices& set) {
      return set.size() < 2 || set.size() * (counts_[units_[set[0]].label] - 1) < least_saving;
    });
    return sets;
  }

 private:
  std::vector<Pairing> findPairings() {
    for (Pair& pair : neighbours_) {
      pair = std::minmax({sets_.root(pair.first), sets_.root(pair.second)});
    }
    std::erase_if(neighbours_, [&](const Pair& pair) {
      return pair.first == pair.second || counts_[units_[pair.first].label] < 2 ||
             counts_[units_[pair.second].label] < 2;
    });
    std::ranges::sort(neighbours_);
    neighbours_.erase(std::ranges::unique(neighbours_).begin(), neighbours_.end());
    std::vector<Form> forms;
    forms.reserve(neighbours_.size());
    for (const Pair& pair : neighbours_) {
      const Unit& one = units_[pair.first];
      const Unit& other = units_[pair.second];
      forms.push_back({(one.moments + other.moments).radii(),
                       (std::uint64_t{std::min(one.label, other.label)} << 32U) +
                           std::max(one.label, other.label)});
    }
    std::vector<Pairing> pairings;
    for (const Indices& sort : sortsOf(forms)) {
      std::ranges::transform(sort, std::back_inserter(pairings.emplace_back().pairs),
                             [&](std::uint32_t form) { return neighbours_[form]; });
    }
    std::vector<const Pairing*> takers(units_.size());
    for (Pairing& pairing : pairings) {
      std::erase_if(pairing.pairs, [&](const Pair& pair) {
        if (takers[pair.first] == &pairing || takers[pair.second] == &pairing) {
          return true;
        }
        takers[pair.first] = takers[pair.second] = &pairing;
        return false;
      });
      weigh(pairing);
    }
    std::erase_if(pairings, [](const Pairing& pairing) { return pairing.pairs.size() < 2; });
    return pairings;
  }

  /// Empties the pairing unless merging it saves storage. A label that it uses up costs nothing.
  void weigh(Pairing& pairing) const {
    const Unit& one = units_[pairing.pairs[0].first];
    const Unit& other = units_[pairing.pairs[0].second];
    const std::size_t count = pairing.pairs.size();
    std::size_t used_up = 0;
    bool is_swallowed = false;
    for (const Unit* unit : {&one, &other}) {
      (counts_[unit->label] == count ? used_up : pairing.cost) += unit->triangles;
      // Guards against a wall absorbing its panes, one at a time.
      is_swallowed = is_swallowed ||
                     (counts_[unit->label] > 2 * count && (one.materials & other.materials) == 0);
    }
    const bool pays =
        one.label == other.label
            ? one.triangles <= small_unit && counts_[one.label] == 2 * count
            : !is_swallowed &&
                  pairing.cost <= (used_up > 0 ? small_unit : std::min(2 * small_unit, count));
    if (!pays) {
      pairing.pairs.clear();
    }
  }

  void merge(const Pairing& pairing) {
    const auto label = static_cast<std::uint32_t>(counts_.size());
    counts_.push_back(pairing.pairs.size());
    for (const auto& [one, other] : pairing.pairs) {
      --counts_[units_[one].label];
      --counts_[units_[other].label];
      sets_.unite(one, other);
      units_[one] = {units_[one].moments + units_[other].moments,
                     units_[one].triangles + units_[other].triangles, label,
                     units_[one].materials | units_[other].materials};
    }
  }

  DisjointSets sets_;
  /// At each set's root.
  std::vector<Unit> units_;
  /// By label.
  std::vector<std::size_t> counts_;
  std::vector<Pair> neighbours_;
};

}  // namespace

std::vector<Indices> findWeldedRepeats(const Soup& soup, const Indices& parts) {
  constexpr int most_rounds = 400;
  Grower grower(soup, parts);
  for (int round = 0; round < most_rounds && grower.grow(); ++round) {
  }
  return grower.repeats();
}

}  // namespace mullion::mesh
