#include "capture/facade/equalise.h"

#include <algorithm>
#include <map>

#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

// Colours are logarithms here, so that a gain is a sum.

/// Sun and shade change a wall's hue by less than this; leaves and sky differ by more.
constexpr double greatest_gain_hue_change = 0.22;
constexpr double greatest_gain = 1.1;
/// About a square metre.
constexpr std::size_t least_shared_patches = 60;

/// A lighting condition: a photo, and the first face of one orientation.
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
    for (const std::optional<Vec3>& colour : sample.thumbnail.colours) {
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
  const Vec2 usual_hue = hueOf(medianColour(all));
  std::map<Lighting, Mean> colours;
  for (auto& [lighting, seen] : patches) {
    const auto is_foreign = [&](const Vec3& colour) {
      return (hueOf(colour) - usual_hue).norm() > greatest_gain_hue_change;
    };
    // If next to nothing has the usual hue, the photo's white balance is off.
    if (std::ranges::count_if(seen, is_foreign) < std::ssize(seen) * 9 / 10) {
      std::erase_if(seen, is_foreign);
    }
    if (seen.size() >= least_shared_patches) {
      colours[lighting].add(medianColour(seen), static_cast<double>(seen.size()));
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

void scale(Sample& sample, const Vec3& gain) {
  sample.gain = sample.gain.cwiseProduct(gain);
  for (std::optional<Vec3>& colour : sample.thumbnail.colours) {
    if (colour) {
      colour = colour->cwiseProduct(gain);
    }
  }
}

/// A backlit photo is exposed for the sky, which leaves the building dark. Nearly every building
/// has something pale on it, so all samples are brightened until their palest parts are pale.
void liftOutOfShade(std::vector<GroupSamples>& groups) {
  constexpr double pale = 190;
  constexpr double least_cosine = 0.6;
  constexpr double greatest_lift = 1.4;
  std::vector<double> levels;
  for (const GroupSamples& group : groups) {
    for (const Sample& sample : group.samples) {
      for (const std::optional<Vec3>& colour : sample.thumbnail.colours) {
        levels.push_back(colour && sample.direction.z() > least_cosine ? colour->maxCoeff() : 0);
      }
    }
  }
  std::erase(levels, 0);
  if (levels.empty()) {
    return;
  }
  const auto palest = levels.begin() + std::ssize(levels) * 97 / 100;
  std::ranges::nth_element(levels, palest);
  const double lift = std::clamp(pale / *palest, 1.0, greatest_lift);
  // Such shade is lit by blue sky.
  const Vec3 gain = Eigen::pow(lift, Eigen::Array3d(1.12, 1, 0.8));
  for (GroupSamples& group : groups) {
    for (Sample& sample : group.samples) {
      scale(sample, gain);
    }
  }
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
      scale(sample, exponent.array().min(greatest_gain).max(-greatest_gain).exp());
    }
  }
  liftOutOfShade(groups);
}

}  // namespace mullion::facade
