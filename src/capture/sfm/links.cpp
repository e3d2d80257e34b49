#include "capture/sfm/links.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/base/jobs.h"

namespace mullion::sfm {
namespace {

/// The fewest distinct matches in a link. Two similar sides of a building share nearly as many by
/// chance.
constexpr int least_strength = 22;

using Pair = std::pair<std::uint32_t, std::uint32_t>;

struct Likeness {
  Pair pair;
  int count = 0;
};

std::span<const Descriptor> largest(const Features& features, std::size_t count) {
  return std::span(features.descriptors).first(std::min(count, features.descriptors.size()));
}

int likenessOf(const Features& first, const Features& second, std::size_t count) {
  return static_cast<int>(std::ranges::count(
      matchDescriptors(largest(first, count), largest(second, count)), true, &Match::is_distinct));
}

/// Counts the distinct inliers that have neighbouring inliers in both photos, which a chance match
/// lacks.
int strengthOf(const Reconstruction& scene, const std::vector<Features>& features,
               const Link& link) {
  constexpr int least_company = 2;
  const auto are_near = [&](std::size_t view, std::size_t one, std::size_t other) {
    const Lens& lens = scene.lensOf(view);
    const float distance2 =
        (features[view].places[one].pixel - features[view].places[other].pixel).squaredNorm();
    const double reach = 0.05 * std::max(lens.width, lens.height);
    return distance2 < reach * reach && distance2 > reach * reach / 1000;
  };
  return static_cast<int>(std::ranges::count_if(link.agreeing, [&](const Match& match) {
    int company = 0;
    return match.is_distinct && std::ranges::any_of(link.agreeing, [&](const Match& other) {
             return are_near(link.first, match.first, other.first) &&
                    are_near(link.second, match.second, other.second) && ++company == least_company;
           });
  }));
}

Link linkOf(const Reconstruction& scene, const std::vector<Features>& features, const Pair& pair) {
  // Wide enough for a lens whose distortion is not known yet.
  constexpr double tolerance_sigmas = 2;
  Link link{pair.first, pair.second,
            matchDescriptors(features[pair.first].descriptors, features[pair.second].descriptors)};
  const auto rest = std::ranges::stable_partition(link.alike, &Match::is_distinct);
  const std::vector<Match> distinct(link.alike.begin(), rest.begin());
  const double tolerance = tolerance_sigmas * raySigmaOf(scene, link);
  const std::optional<Mat3> fundamental =
      distinct.size() < least_strength
          ? std::nullopt
          : fitFundamental(raysOf(scene, features, link, distinct), tolerance);
  if (!fundamental) {
    return link;
  }
  const RayPairs rays = raysOf(scene, features, link, link.alike);
  for (std::size_t i = 0; i < link.alike.size(); ++i) {
    if (epipolarError(*fundamental, rays.first[i], rays.second[i]) < tolerance) {
      link.agreeing.push_back(link.alike[i]);
    }
  }
  link.strength = strengthOf(scene, features, link);
  return link;
}

class Linker {
 public:
  Linker(const Reconstruction& scene, std::vector<Features>& features, const Progress& progress)
      : scene_(scene), features_(features), progress_(progress) {}

  std::vector<Link> run() && {
    constexpr int neighbours = 7;
    rankPairs();
    std::vector<int> taken(features_.size());
    std::vector<Pair> chosen;
    for (const auto& [pair, count] : ranked_) {
      if (std::min(taken[pair.first]++, taken[pair.second]++) < neighbours) {
        chosen.push_back(pair);
      }
    }
    match(chosen);
    joinGroups();
    turnSidewaysGroups();
    std::ranges::stable_sort(links_, std::greater(), &Link::strength);
    markDoubtful();
    return std::move(links_);
  }

 private:
  static constexpr std::size_t preemptive_features = 700;

  void markDoubtful() {
    constexpr int beyond_doubt = 100;
    constexpr double least_distinct_share = 0.45;
    std::vector<bool> has_better(features_.size());
    for (Link& link : links_) {
      // Photos come in the order of a walk, more often than not.
      const bool is_next = link.second == link.first + 1;
      link.is_doubtful =
          !is_next && link.strength < beyond_doubt &&
          (has_better[link.first] || has_better[link.second]) &&
          link.strength < least_distinct_share * static_cast<double>(link.agreeing.size());
      has_better[link.first] = true;
      has_better[link.second] = true;
    }
  }

  /// Preemptive matching: ranks all pairs by their largest features, in a hundredth of the time of
  /// a full match.
  void rankPairs() {
    for (std::uint32_t second = 0; second < features_.size(); ++second) {
      for (std::uint32_t first = 0; first < second; ++first) {
        ranked_.push_back({{first, second}});
      }
    }
    // Among many photos, each has close neighbours, which fewer features find.
    const std::size_t count = features_.size() > 60 ? preemptive_features / 2 : preemptive_features;
    parallelFor(ranked_.size(), progress_, "Choosing pairs", [&](std::size_t i) {
      const auto [first, second] = ranked_[i].pair;
      ranked_[i].count = likenessOf(features_[first], features_[second], count);
    });
    std::ranges::stable_sort(ranked_, std::greater(), &Likeness::count);
  }

  void match(const std::vector<Pair>& pairs) {
    std::vector<Link> found(pairs.size());
    parallelFor(pairs.size(), progress_, "Matching photos",
                [&](std::size_t i) { found[i] = linkOf(scene_, features_, pairs[i]); });
    tried_.insert(pairs.begin(), pairs.end());
    for (Link& link : found) {
      if (link.strength >= least_strength) {
        links_.push_back(std::move(link));
      }
    }
  }

  /// A burst of photos has only itself for neighbours, so the best pairs between groups are tried.
  void joinGroups() {
    constexpr int rounds = 3;
    constexpr int per_group = 6;
    for (int round = 0; round < rounds; ++round) {
      const std::vector<std::size_t> groups = groupsOf(features_.size(), links_);
      std::vector<int> taken(groups.size());
      std::vector<Pair> chosen;
      for (const auto& [pair, count] : ranked_) {
        const std::size_t first = groups[pair.first];
        const std::size_t second = groups[pair.second];
        if (first != second && !tried_.contains(pair) &&
            std::min(taken[first]++, taken[second]++) < per_group) {
          chosen.push_back(pair);
        }
      }
      match(chosen);
    }
  }

  /// Matches a group with the others again at each 90-degree rotation, until a link is found.
  void turnGroup(const std::vector<std::size_t>& groups, std::size_t group) {
    constexpr std::size_t most_pairs = 6;
    const std::size_t before = links_.size();
    for (int quarter = 1; quarter <= 4 && links_.size() == before; ++quarter) {
      for (std::size_t view = 0; view < groups.size(); ++view) {
        if (std::vector<Descriptor>& own = features_[view].descriptors; groups[view] == group) {
          std::ranges::transform(own, own.begin(), turned);
        }
      }
      std::vector<Likeness> across;
      for (const auto& [pair, count] : ranked_) {
        if (quarter < 4 && (groups[pair.first] == group) != (groups[pair.second] == group)) {
          across.push_back({pair, likenessOf(features_[pair.first], features_[pair.second],
                                             preemptive_features)});
        }
      }
      std::ranges::stable_sort(across, std::greater(), &Likeness::count);
      std::vector<Pair> chosen;
      for (const auto& [pair, count] : across) {
        if (count >= least_strength && chosen.size() < most_pairs) {
          chosen.push_back(pair);
        }
      }
      match(chosen);
    }
  }

  void turnSidewaysGroups() {
    const std::vector<std::size_t> groups = groupsOf(features_.size(), links_);
    const std::size_t main = std::ranges::max(
        groups, {}, [&](std::size_t group) { return std::ranges::count(groups, group); });
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (groups[group] == group && group != main) {
        turnGroup(groups, group);
      }
    }
  }

  const Reconstruction& scene_;
  std::vector<Features>& features_;
  const Progress& progress_;
  std::vector<Likeness> ranked_;
  std::set<Pair> tried_;
  std::vector<Link> links_;
};

}  // namespace

std::vector<Link> linkViews(const Reconstruction& scene, std::vector<Features>& features,
                            const Progress& progress) {
  return Linker(scene, features, progress).run();
}

RayPairs raysOf(const Reconstruction& scene, const std::vector<Features>& features,
                const Link& link, const std::vector<Match>& matches) {
  const auto ray = [&](std::size_t view, std::size_t feature) {
    return scene.lensOf(view).rayFromPixel(features[view].places[feature].pixel.cast<double>());
  };
  RayPairs rays;
  for (const Match& match : matches) {
    rays.first.push_back(ray(link.first, match.first));
    rays.second.push_back(ray(link.second, match.second));
  }
  return rays;
}

double raySigmaOf(const Reconstruction& scene, const Link& link) {
  const Lens& first = scene.lensOf(link.first);
  const Lens& second = scene.lensOf(link.second);
  return std::max(pixelSigmaOf(first) / first.focal_px, pixelSigmaOf(second) / second.focal_px);
}

std::vector<std::size_t> groupsOf(std::size_t view_count, const std::vector<Link>& links) {
  std::vector<std::size_t> groups(view_count);
  std::iota(groups.begin(), groups.end(), 0);
  for (const Link& link : links) {
    const auto [low, high] = std::minmax({groups[link.first], groups[link.second]});
    std::ranges::replace(groups, high, low);
  }
  return groups;
}

}  // namespace mullion::sfm
