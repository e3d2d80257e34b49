#include "capture/facade/equalise.h"

#include <algorithm>
#include <map>
#include <opencv2/core.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"

namespace mullion {
namespace {

// Colours are logarithms here, so that a gain is a sum.

/// Sun and shade change a wall's hue by less than this; leaves and sky differ by more.
constexpr double greatest_hue_change = 0.22;
constexpr double greatest_gain = 1.1;
/// About a square metre.
constexpr std::size_t least_patches = 40;

/// A photo, and the first face that looks the same way as the one in question.
using Lighting = std::pair<std::size_t, std::size_t>;

struct Mean {
  Vec3 sum = Vec3::Zero();
  double weight = 0;

  void add(const Vec3& value, double by) {
    sum += by * value;
    weight += by;
  }
  Vec3 value() const { return weight > 0 ? Vec3(sum / weight) : Vec3::Zero(); }
};

std::vector<std::size_t> orientationsOf(const DividedBuilding& building) {
  std::vector<std::size_t> firsts;
  for (const DividedFace& face : building.faces) {
    const auto first = std::ranges::find_if(building.faces, [&](const DividedFace& other) {
      return other.face.frame.normal.dot(face.face.frame.normal) > 0.99;
    });
    firsts.push_back(first - building.faces.begin());
  }
  return firsts;
}

Vec2 hueOf(const Vec3& colour) {
  return {colour[0] - colour[1], colour[2] - colour[1]};
}

/// A diffuse group's colour under each lighting, weighted by how much of it shows.
std::map<Lighting, Mean> coloursOf(const GroupSamples& group,
                                   const std::vector<std::size_t>& orientations) {
  std::map<Lighting, std::vector<Vec3>> patches;
  std::vector<Vec3> all;
  for (const Sample& sample : group.samples) {
    for (const std::optional<Vec3>& colour : thumbnailOf(sample, group).colours) {
      if (colour) {
        all.emplace_back(colour->array().max(1).log());
        patches[{sample.photo, orientations[group.members[sample.member].face]}].push_back(
            all.back());
      }
    }
  }
  if (all.empty()) {
    return {};
  }
  for (Vec3& colour : all) {
    colour.array() -= colour[1];
  }
  const Vec2 usual_hue = hueOf(medianOf(all));
  std::map<Lighting, Mean> colours;
  for (auto& [lighting, seen] : patches) {
    const auto is_foreign = [&](const Vec3& colour) {
      return (hueOf(colour) - usual_hue).norm() > greatest_hue_change;
    };
    // If next to nothing has the usual hue, the photo's white balance is off.
    if (std::ranges::count_if(seen, is_foreign) < std::ssize(seen) * 9 / 10) {
      std::erase_if(seen, is_foreign);
    }
    if (seen.size() >= least_patches) {
      colours[lighting].add(medianOf(seen), static_cast<double>(seen.size()));
    }
  }
  return colours;
}

std::vector<bool> keysOf(const std::vector<SourcePhoto>& photos,
                         const std::vector<std::map<Lighting, Mean>>& colours) {
  std::vector<double> shown(photos.size(), 0);
  for (const std::map<Lighting, Mean>& group : colours) {
    for (const auto& [lighting, colour] : group) {
      shown[lighting.first] += colour.weight;
    }
  }
  std::vector<bool> keys(photos.size());
  for (std::size_t i = 0; i < photos.size(); ++i) {
    keys[i] = photos[i].colour_key && shown[i] > 0;
  }
  if (!keys.empty() && std::ranges::count(keys, true) == 0) {
    keys[std::ranges::max_element(shown) - shown.begin()] = true;
  }
  return keys;
}

}  // namespace

void equalise(std::vector<GroupSamples>& groups, const DividedBuilding& building,
              const std::vector<SourcePhoto>& photos) {
  const std::vector<std::size_t> orientations = orientationsOf(building);
  std::vector<std::map<Lighting, Mean>> colours;
  for (const GroupSamples& group : groups) {
    if (group.group.diffuse) {
      colours.push_back(coloursOf(group, orientations));
    }
  }
  const std::vector<bool> keys = keysOf(photos, colours);
  std::map<Lighting, Mean> gains;
  std::vector<Mean> photo_gains(photos.size());
  for (const std::map<Lighting, Mean>& group : colours) {
    Mean key;
    for (const auto& [lighting, colour] : group) {
      key.add(colour.value(), keys[lighting.first] ? colour.weight : 0);
    }
    for (const auto& [lighting, colour] : group) {
      const double weight = key.weight > 0 ? colour.weight : 0;
      gains[lighting].add(key.value() - colour.value(), weight);
      photo_gains[lighting.first].add(key.value() - colour.value(), weight);
    }
  }
  for (GroupSamples& group : groups) {
    for (Sample& sample : group.samples) {
      const Mean& own = gains[{sample.photo, orientations[group.members[sample.member].face]}];
      const Vec3 exponent = (own.weight > 0 ? own : photo_gains[sample.photo]).value();
      const Vec3 gain = exponent.array().min(greatest_gain).max(-greatest_gain).exp();
      const cv::Mat picture = matOf(sample.picture.image);
      cv::transform(picture, picture, cv::Matx33d::diag({gain[0], gain[1], gain[2]}));
    }
  }
}

}  // namespace mullion
