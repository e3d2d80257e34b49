#include "capture/facade/view_maps.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <tuple>

#include "capture/facade/mat_view.h"

namespace mullion {
namespace {

/// How much more of a sample may be hidden than of the clearest.
constexpr double coverage_slack = 0.005;
/// A sample this much coarser than the finest would blur the others.
constexpr double least_resolution_part = 0.45;
// Another member shows other blinds and reflections, so it fills only the wider gaps.
constexpr double own_spacing_radians = radians(14);
constexpr double borrowed_spacing_radians = radians(38);

std::vector<std::size_t> usableSamples(const GroupSamples& group) {
  std::vector<double> coverages;
  coverages.reserve(group.samples.size());
  for (const Sample& sample : group.samples) {
    coverages.push_back(sample.picture.coverage());
  }
  const double clearest = std::ranges::max(coverages);
  std::vector<std::size_t> usable;
  double finest = 0;
  for (std::size_t i = 0; i < coverages.size(); ++i) {
    if (coverages[i] >= clearest - coverage_slack) {
      usable.push_back(i);
      finest = std::max(finest, std::min(group.samples[i].pixels_per_m, group.pixels_per_m));
    }
  }
  std::erase_if(usable, [&](std::size_t i) {
    return group.samples[i].pixels_per_m < least_resolution_part * finest;
  });
  return usable;
}

/// Higher is better. Measures are rounded, so that a trifle leaves the choice to the next.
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

}  // namespace

Image completed(const Sample& sample, const GroupSamples& group) {
  std::vector<const Sample*> others;
  others.reserve(group.samples.size());
  for (const Sample& other : group.samples) {
    others.push_back(&other);
  }
  std::ranges::stable_sort(others, std::greater(), [&](const Sample* other) {
    return std::pair(other->member == sample.member, other->direction.dot(sample.direction));
  });
  Image image = sample.picture.image;
  cv::Mat missing = ~maskOf(sample.picture);
  for (auto other = others.begin(); other != others.end() && cv::countNonZero(missing) > 0;
       ++other) {
    matOf((*other)->picture.image).copyTo(matOf(image), missing & maskOf((*other)->picture));
    missing &= ~maskOf((*other)->picture);
  }
  return image;
}

std::vector<std::vector<std::size_t>> buildViewMaps(const GroupSamples& group,
                                                    const DividedBuilding& building) {
  std::vector<std::vector<std::size_t>> maps(group.members.size());
  if (group.samples.empty()) {
    return maps;
  }
  const std::vector<std::size_t> usable = usableSamples(group);
  for (std::size_t member = 0; member < maps.size(); ++member) {
    using Fitness = decltype(fitness(0, group.samples.front(), group, building));
    std::vector<std::pair<Fitness, std::size_t>> ranked;
    ranked.reserve(usable.size());
    for (const std::size_t index : usable) {
      ranked.emplace_back(fitness(member, group.samples[index], group, building), index);
    }
    std::ranges::sort(ranked, std::greater());
    std::vector<std::size_t>& map = maps[member];
    for (const auto& entry : ranked) {
      const Sample& sample = group.samples[entry.second];
      const double spacing =
          sample.member == member ? own_spacing_radians : borrowed_spacing_radians;
      const bool is_new = std::ranges::none_of(map, [&](std::size_t taken) {
        return group.samples[taken].direction.dot(sample.direction) > std::cos(spacing);
      });
      if (is_new && map.size() < most_variant_views) {
        map.push_back(entry.second);
      }
    }
  }
  return maps;
}

}  // namespace mullion
