#include "capture/mesh/patterns.h"

#include <algorithm>
#include <functional>

namespace mullion::mesh {
namespace {

/// Nodes of one signature, of which patterns take some.
class Pool {
 public:
  Pool(Forest& forest, Nodes nodes) : forest_(forest), nodes_(std::move(nodes)) {
    for (const Node* node : nodes_) {
      centres_.add(node->centre);
    }
  }

  /// Tries the steps between near neighbours, those that link most first.
  bool takeRows(int least_count) {
    std::vector<std::pair<std::ptrdiff_t, Vec3>> steps;
    for (const Vec3& step : likelySteps(least_count)) {
      std::ptrdiff_t links = 0;
      for (const Indices& run : runsOf(step, least_count)) {
        links += std::ssize(run) - 1;
      }
      steps.emplace_back(links, step);
    }
    std::ranges::stable_sort(steps, {}, [](const auto& step) {
      return std::pair(-step.first, std::lround(100 * step.second.norm()));
    });
    const std::size_t before = patterns_.size();
    for (std::size_t i = 0; i < steps.size() && steps[i].first > 0; ++i) {
      for (const Indices& run : runsOf(steps[i].second, least_count)) {
        const Vec3 step = (centres_[run.back()] - centres_[run.front()]) / (run.size() - 1);
        take({.kind = Node::Kind::row, .step = step}, run,
             [&](double times) { return Eigen::Affine3d(Eigen::Translation3d(times * step)); });
      }
    }
    return patterns_.size() > before;
  }

  void takeRings() {
    constexpr std::size_t most_tries = 400;
    constexpr std::size_t neighbour_count = 8;
    for (std::uint32_t i = 0, tries = 0; i < nodes_.size() && tries < most_tries; ++i) {
      const Indices near = is_taken_[i] ? Indices() : nearest(i, neighbour_count);
      for (std::size_t one = 0; one < near.size(); ++one) {
        for (std::size_t other = one + 1; other < near.size() && !is_taken_[i]; ++other) {
          takeRing({near[one], i, near[other]});
        }
      }
      tries += is_taken_[i] ? 0 : 1;
    }
  }

  void addTo(Nodes& all) const {
    all.insert(all.end(), patterns_.begin(), patterns_.end());
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (!is_taken_[i]) {
        all.push_back(nodes_[i]);
      }
    }
  }

 private:
  std::optional<std::uint32_t> freeAt(const Vec3& place) const {
    return centres_.find(place, 0, [&](std::uint32_t index) { return !is_taken_[index]; });
  }

  Indices nearest(std::uint32_t index, std::size_t count) const {
    const auto apart = [&](std::uint32_t other) {
      return (centres_[other] - centres_[index]).squaredNorm();
    };
    Indices others;
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (!is_taken_[i] && apart(i) > 9 * same_place_m * same_place_m) {
        others.push_back(i);
      }
    }
    count = std::min(count, others.size());
    std::ranges::partial_sort(others, others.begin() + static_cast<std::ptrdiff_t>(count), {},
                              apart);
    others.resize(count);
    return others;
  }

  /// Any two nodes form a row, so a row of two must be level or upright, and aligned with the
  /// building or with the nodes.
  bool suitsAPair(const Vec3& step, const Node& node) const {
    const auto is_square = [](const Vec3& way) {
      return (way.array().abs() > same_place_m).count() == 1;
    };
    return is_square(step) ||
           is_square(forest_.frameOf(node.pieces[0]).linear().transpose() * step);
  }

  std::vector<Vec3> likelySteps(int least_count) const {
    constexpr std::size_t sample_count = 10;
    constexpr std::size_t neighbour_count = 14;
    Indices free;
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (!is_taken_[i]) {
        free.push_back(i);
      }
    }
    PointIndex known(same_place_m);
    std::vector<Vec3> steps;
    for (std::size_t i = 0; i < free.size(); i += free.size() / sample_count + 1) {
      for (const std::uint32_t other : nearest(free[i], neighbour_count)) {
        Vec3 step = centres_[other] - centres_[free[i]];
        step *= step.dot(Vec3(0.37, 1, -0.11)) < 0 ? -1 : 1;
        if ((least_count > 2 || suitsAPair(step, *nodes_[other])) && !known.find(step)) {
          known.add(step);
          steps.push_back(step);
        }
      }
    }
    return steps;
  }

  std::vector<Indices> runsOf(const Vec3& step, int least_count) const {
    std::vector<std::optional<std::uint32_t>> nexts(nodes_.size());
    std::vector<bool> follows(nodes_.size());
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      const std::optional<std::uint32_t> next =
          is_taken_[i] ? std::nullopt : freeAt(centres_[i] + step);
      if (next && !follows[*next] &&
          forest_.carries(Eigen::Affine3d(Eigen::Translation3d(centres_[*next] - centres_[i])),
                          *nodes_[i], *nodes_[*next])) {
        nexts[i] = next;
        follows[*next] = true;
      }
    }
    std::vector<Indices> runs;
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      Indices run;
      for (std::optional at = i; at && nexts[i] && !follows[i]; at = nexts[*at]) {
        run.push_back(*at);
      }
      if (std::ssize(run) >= least_count) {
        runs.push_back(std::move(run));
      }
    }
    return runs;
  }

  /// Makes the run a pattern, unless that would displace one of its nodes.
  void take(Node pattern, const Indices& run, const std::function<Eigen::Affine3d(double)>& move) {
    Nodes members;
    for (const std::uint32_t index : run) {
      if (!forest_.carries(move(static_cast<double>(members.size())), *nodes_[run[0]],
                           *nodes_[index])) {
        return;
      }
      members.push_back(nodes_[index]);
    }
    std::ranges::for_each(run, [&](std::uint32_t index) { is_taken_[index] = true; });
    pattern.count = static_cast<int>(run.size());
    patterns_.push_back(forest_.add(std::move(pattern), members));
  }

  /// Extends the arc as its last three nodes imply. True if it comes round to its start.
  bool extend(Indices& arc) const {
    while (true) {
      const Vec3 before = centres_[arc.end()[-2]] - centres_[arc.end()[-3]];
      const Vec3 last = centres_[arc.back()] - centres_[arc.end()[-2]];
      const std::optional<std::uint32_t> next =
          freeAt(centres_[arc.back()] + 2 * last.dot(before) / last.squaredNorm() * last - before);
      if (!next || std::ranges::count(arc, *next) > 0) {
        return next == arc.front();
      }
      arc.push_back(*next);
    }
  }

  void takeRing(Indices arc) {
    const Vec3 one = centres_[arc[1]] - centres_[arc[0]];
    const Vec3 two = centres_[arc[2]] - centres_[arc[1]];
    if (std::abs(one.norm() - two.norm()) > same_place_m || (one - two).norm() < 2 * same_place_m) {
      return;
    }
    const bool is_closed = extend(arc);
    if (!is_closed) {
      std::ranges::reverse(arc);
      extend(arc);
    }
    // Four translated copies in a square are a grid, not a ring.
    if (arc.size() < 5 &&
        (arc.size() < (is_closed ? 3 : 4) ||
         forest_.carries(Eigen::Affine3d(Eigen::Translation3d(centres_[arc[1]] - centres_[arc[0]])),
                         *nodes_[arc[0]], *nodes_[arc[1]]))) {
      return;
    }
    const Node ring = ringThrough(arc, is_closed);
    take(ring, arc, [&](double times) {
      return Eigen::Translation3d(ring.pivot) *
             Eigen::AngleAxisd(times * ring.angle_radians, ring.step) *
             Eigen::Affine3d(Eigen::Translation3d(-ring.pivot));
    });
  }

  Node ringThrough(const Indices& arc, bool is_closed) const {
    const std::size_t third = (arc.size() - (is_closed ? 0 : 1)) / (is_closed ? 3 : 2);
    const Vec3& start = centres_[arc[0]];
    const Vec3 one = centres_[arc[third]] - start;
    const Vec3 two = centres_[is_closed ? arc[2 * third] : arc.back()] - start;
    const Vec3 normal = one.cross(two);
    Node ring{.kind = Node::Kind::ring,
              .step = normal.normalized(),
              .pivot = start + (one.squaredNorm() * two - two.squaredNorm() * one).cross(normal) /
                                   (2 * normal.squaredNorm())};
    if (const Vec3 square = ring.step.array().round();
        (ring.step - square).norm() * (start - ring.pivot).norm() < 0.5 * same_place_m) {
      ring.step = square;
    }
    Vec3 sum = start;
    for (std::size_t i = 1; i < arc.size(); ++i) {
      const Vec3 from = centres_[arc[i - 1]] - ring.pivot;
      const Vec3 to = centres_[arc[i]] - ring.pivot;
      ring.angle_radians += std::atan2(from.cross(to).dot(ring.step), from.dot(to)) /
                            static_cast<double>(arc.size() - 1);
      sum += centres_[arc[i]];
    }
    if (is_closed) {
      ring.pivot = sum / arc.size();
      ring.angle_radians = radians(360) / static_cast<double>(arc.size());
    }
    return ring;
  }

  Forest& forest_;
  Nodes nodes_;
  std::vector<bool> is_taken_ = std::vector<bool>(nodes_.size());
  PointIndex centres_{same_place_m};
  Nodes patterns_;
};

Nodes inPools(Forest& forest, const Nodes& nodes, int least_count,
              const std::function<void(Pool&)>& work) {
  Nodes all;
  for (Nodes& sort : bySignature(nodes)) {
    const bool are_enough = std::ssize(sort) >= least_count;
    Pool pool(forest, std::move(sort));
    if (are_enough) {
      work(pool);
    }
    pool.addTo(all);
  }
  return all;
}

}  // namespace

Nodes findRows(Forest& forest, const Nodes& nodes, int least_count) {
  constexpr int most_rounds = 6;
  return inPools(forest, nodes, least_count, [&](Pool& pool) {
    for (int round = 0; round < most_rounds && pool.takeRows(least_count); ++round) {
    }
  });
}

Nodes findRings(Forest& forest, const Nodes& nodes) {
  return inPools(forest, nodes, 3, &Pool::takeRings);
}

}  // namespace mullion::mesh
