#include "capture/facade/view_maps.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>

namespace mullion::facade {
namespace {

/// How much more of a sample may be hidden than of the clearest.
constexpr double coverage_slack = 0.1;
/// A sample this much coarser than the finest would blur the others.
constexpr double least_merit_part = 0.4;
/// A member is repeated elsewhere only if it has a sample this fine.
constexpr double least_leading_part = 0.6;
// Another member shows other blinds and reflections, so it fills only the wider gaps.
constexpr double own_spacing_radians = radians(14);
constexpr double borrowed_spacing_radians = radians(38);
// A flawed sample still textures its own member if it has this coverage.
constexpr double least_own_coverage = 0.65;
constexpr double least_own_resolution_part = 0.3;

/// The samples whose rating is at least `least` of the best one's.
std::vector<std::size_t> bestOf(std::vector<std::size_t> samples, double least,
                                const GroupSamples& group,
                                const std::function<double(const Sample&)>& rate) {
  std::vector<double> ratings(group.samples.size(), 0);
  for (const std::size_t i : samples) {
    ratings[i] = rate(group.samples[i]);
  }
  const double best = std::ranges::max(ratings);
  std::erase_if(samples, [&](std::size_t i) { return ratings[i] < least * best; });
  return samples;
}

double sharpnessOf(const Sample& sample, const GroupSamples& group) {
  return std::min(meritOf(sample), 0.8 * group.pixels_per_m);
}

std::vector<std::size_t> goodSamples(const GroupSamples& group) {
  std::vector<std::size_t> good(group.samples.size());
  std::iota(good.begin(), good.end(), 0);
  // A sharp view with a gap to fill is better than a whole one that is a smear.
  good = bestOf(good, least_merit_part, group, [&](const Sample& sample) {
    return sharpnessOf(sample, group) * sample.picture.coverage();
  });
  good = bestOf(good, 1 - coverage_slack, group,
                [](const Sample& sample) { return sample.picture.coverage(); });
  return bestOf(good, 1, group, [](const Sample& sample) { return sample.is_odd ? 0 : 1; });
}

/// Higher is better. The criteria are rounded, so that a trivial difference leaves the choice to
/// the next one.
auto fitness(std::size_t member, const Sample& sample, const GroupSamples& group,
             const DividedBuilding& building) {
  const Member& wanted = group.members[member];
  const Member& offered = group.members[sample.member];
  const Face& wanted_face = building.faces[wanted.face].face;
  const Face& offered_face = building.faces[offered.face].face;
  const double overlap = wanted.box.sizes().cwiseMin(offered.box.sizes()).prod() /
                         wanted.box.sizes().cwiseMax(offered.box.sizes()).prod();
  const auto corners = [](const Member& cell, const Face& face) {
    constexpr double touching_m = 0.02;
    const bool at_left = cell.box.min().x() < touching_m;
    const bool at_right = cell.box.max().x() > face.size.x() - touching_m;
    return std::pair(cornerOf(at_left ? face.left_turn_radians : 0),
                     cornerOf(at_right ? face.right_turn_radians : 0));
  };
  return std::tuple(sample.member == member, std::round(5 * overlap),
                    corners(wanted, wanted_face) == corners(offered, offered_face),
                    std::round(1.5 * std::log2(sample.pixels_per_m)),
                    std::round(2 * wanted_face.frame.normal.dot(offered_face.frame.normal)),
                    -(wanted.centre - offered.centre).norm(), sample.pixels_per_m);
}

std::vector<std::size_t> byFitness(std::vector<std::size_t> samples, std::size_t member,
                                   const GroupSamples& group, const DividedBuilding& building) {
  std::vector<decltype(fitness(0, group.samples.front(), group, building))> fitnesses(
      group.samples.size());
  for (const std::size_t index : samples) {
    fitnesses[index] = fitness(member, group.samples[index], group, building);
  }
  std::ranges::stable_sort(samples, std::greater(), [&](std::size_t i) { return fitnesses[i]; });
  return samples;
}

void extend(ViewMap& map, const std::vector<std::size_t>& offered, const GroupSamples& group) {
  for (const std::size_t index : offered) {
    const Sample& sample = group.samples[index];
    const double spacing =
        sample.member == map.member ? own_spacing_radians : borrowed_spacing_radians;
    const bool is_new = std::ranges::none_of(map.samples, [&](std::size_t taken) {
      return group.samples[taken].direction.dot(sample.direction) > std::cos(spacing);
    });
    if (is_new && map.samples.size() < most_variant_views) {
      map.samples.push_back(index);
    }
  }
}

/// The view map of a member with no good sample. `maps` are those of the other members.
ViewMap flawedMap(std::size_t member, const std::vector<ViewMap>& maps, const GroupSamples& group) {
  std::vector<std::size_t> own;
  for (std::size_t i = 0; i < group.samples.size(); ++i) {
    const Sample& sample = group.samples[i];
    if (sample.member == member && sample.picture.coverage() > least_own_coverage &&
        sample.pixels_per_m > least_own_resolution_part * group.pixels_per_m) {
      own.push_back(i);
    }
  }
  std::ranges::stable_sort(own, std::greater(), [&](std::size_t i) {
    return meritOf(group.samples[i]) * std::pow(group.samples[i].picture.coverage(), 3);
  });
  ViewMap map{member};
  if (!own.empty()) {
    // The further from its own directions, the less the borrowed view shows.
    const ViewMap& lender = *std::ranges::min_element(maps, {}, [&](const ViewMap& other) {
      double nearness = -1;
      for (const std::size_t i : own) {
        nearness = std::max(
            nearness, group.samples[i].direction.dot(group.samples[other.samples[0]].direction));
      }
      return nearness;
    });
    map.samples = {lender.samples[0]};
    extend(map, own, group);
  }
  return map;
}

}  // namespace

std::vector<ViewMap> buildViewMaps(const GroupSamples& group, const DividedBuilding& building) {
  if (group.samples.empty()) {
    return {};
  }
  const std::vector<std::size_t> good = goodSamples(group);
  const std::vector<std::size_t> leading = bestOf(
      good, least_leading_part, group, [&](const Sample& one) { return sharpnessOf(one, group); });
  std::vector<ViewMap> maps;
  std::vector<std::size_t> flawed;
  for (std::size_t member = 0; member < group.members.size(); ++member) {
    if (group.samples[byFitness(leading, member, group, building).front()].member == member) {
      extend(maps.emplace_back(ViewMap{member}), byFitness(good, member, group, building), group);
    } else {
      flawed.push_back(member);
    }
  }
  const std::vector<ViewMap> lenders = maps;
  for (const std::size_t member : flawed) {
    ViewMap& map = maps.emplace_back(flawedMap(member, lenders, group));
    if (map.samples.empty()) {
      const Sample& fittest = group.samples[byFitness(leading, member, group, building).front()];
      map.samples = std::ranges::find(lenders, fittest.member, &ViewMap::member)->samples;
    }
  }
  return maps;
}

}  // namespace mullion::facade
