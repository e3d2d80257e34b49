#include "capture/facade/lighting.h"

#include <map>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

constexpr double grid_m = 0.25;
constexpr int greatest_grid_side = 1024;
/// Changes of colour wider than about twice this are shading or stains, which would show a
/// material's period.
constexpr double near_m = 0.7;
/// Where no wall is near, as in a wide window, wall within this distance is used.
constexpr double far_m = 2.5;
constexpr double far_weight = 0.05;
/// Gains are kept in bytes, with this standing for 1.
constexpr double unit_gain = 80;

/// The logarithm of the gain that a face needs in one photo.
class Shading {
 public:
  explicit Shading(const Face& face)
      : size_m_(face.size),
        sums_(std::min(cvCeil(size_m_.y() / grid_m), greatest_grid_side),
              std::min(cvCeil(size_m_.x() / grid_m), greatest_grid_side), cv::Vec4f()) {}

  void add(const Vec2& place, const Vec3& exponents, double weight) {
    const cv::Point pixel =
        pixelsOf(Box2(place.cwiseQuotient(size_m_)), sums_.size() - cv::Size(1, 1)).tl();
    const Eigen::Vector3f exponent = exponents.cast<float>();
    sums_(pixel) += cv::Vec4f(exponent[0], exponent[1], exponent[2], 1) * weight;
  }

  void smooth() {
    constexpr float doubt = 0.002F;
    /// A wall's own stains change it by less than about this, and shade by more.
    constexpr float stain = 0.14F;
    cv::GaussianBlur(sums_, stained_, {}, far_m / grid_m, 0, cv::BORDER_CONSTANT);
    cv::GaussianBlur(sums_, sums_, {}, near_m / grid_m, 0, cv::BORDER_CONSTANT);
    sums_ += far_weight * stained_;
    for (int i = 0; i < sums_.rows * sums_.cols; ++i) {
      sums_(i) /= sums_(i)[3] + doubt;
      stained_(i) /= stained_(i)[3] + doubt;
      const cv::Vec4f local = sums_(i) - stained_(i);
      const float square = std::pow((local[0] + local[1] + local[2]) / 3, 2.0F);
      stained_(i) += local * (square / (square + stain * stain));
    }
  }

  /// In bytes, for a picture of a box.
  cv::Mat gainsOver(const Box2& box, const Vec3& overall, const cv::Size& size,
                    bool keeps_stains) const {
    const cv::Size coarse(std::min(cvCeil(box.sizes().x() / grid_m), size.width),
                          std::min(cvCeil(box.sizes().y() / grid_m), size.height));
    const Vec2 scale = Vec2(sums_.cols - 1, sums_.rows - 1).cwiseQuotient(size_m_);
    const Vec2 step =
        box.sizes().cwiseQuotient(Vec2(coarse.width, coarse.height)).cwiseProduct(scale);
    const cv::Matx23d from_coarse(step.x(), 0, box.min().x() * scale.x() + step.x() / 2, 0,
                                  step.y(),
                                  (size_m_.y() - box.max().y()) * scale.y() + step.y() / 2);
    cv::Mat_<cv::Vec4f> sums;
    cv::warpAffine(keeps_stains ? stained_ : sums_, sums, from_coarse, coarse,
                   cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
    cv::Mat_<cv::Vec3b> gains(coarse);
    for (int i = 0; i < coarse.area(); ++i) {
      for (int channel = 0; channel < 3; ++channel) {
        gains(i)[channel] = cv::saturate_cast<std::uint8_t>(unit_gain * overall[channel] *
                                                            std::exp(sums(i)[channel]));
      }
    }
    cv::Mat fine;
    cv::resize(gains, fine, size, 0, 0, cv::INTER_LINEAR);
    return fine;
  }

 private:
  Vec2 size_m_;
  /// Weighted sums of the channels, and the weight, for a normalised convolution.
  cv::Mat_<cv::Vec4f> sums_;
  /// The same, without the faint changes.
  cv::Mat_<cv::Vec4f> stained_;
};

using FaceInPhoto = std::pair<std::size_t, std::size_t>;
using Shadings = std::map<FaceInPhoto, Shading>;

/// A patch of a sample from which the lighting can be measured.
struct LightSample {
  const Sample* sample = nullptr;
  /// As Thumbnail::placeOf gives it.
  int place = 0;
  Vec2 on_face;
  Vec3 log_colour;
  bool is_foreign = false;
};

/// Glass says nothing of the lighting, so a window counts only if its opening is known, and only
/// outside the opening.
std::vector<LightSample> patchesOf(const GroupSamples& group) {
  constexpr double darkest = 8;
  const bool is_glazed = group.group.kind == CellKind::window || group.group.kind == CellKind::door;
  std::vector<LightSample> patches;
  if (is_glazed && group.relief.panels.empty()) {
    return patches;
  }
  for (const Sample& sample : group.samples) {
    const Thumbnail& thumbnail = sample.thumbnail;
    const Box2& box = group.members[sample.member].box;
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      const int row = i / thumbnail.width;
      const Vec2 unit((i % thumbnail.width + 0.5) / thumbnail.width,
                      1 - (row + 0.5) / thumbnail.height);
      if (thumbnail.colours[i] && (!is_glazed || group.relief.panelDepthAt(unit) >= 0)) {
        patches.push_back({&sample, thumbnail.placeOf(i, group.group.sizing),
                           box.min() + unit.cwiseProduct(box.sizes()),
                           thumbnail.colours[i]->array().max(darkest).log(),
                           thumbnail.foreign[i] != 0});
      }
    }
  }
  return patches;
}

/// The usual colour at each place. Good photos weigh most, since the pictures will be made of them.
std::map<int, Vec3> usualColoursOf(const std::vector<LightSample>& patches) {
  std::map<int, Vec3> usual;
  std::map<int, double> weights;
  for (const LightSample& patch : patches) {
    if (!patch.is_foreign) {
      usual.try_emplace(patch.place, Vec3::Zero()).first->second +=
          meritOf(*patch.sample) * patch.log_colour;
      weights[patch.place] += meritOf(*patch.sample);
    }
  }
  for (auto& [place, colour] : usual) {
    colour /= weights[place];
  }
  return usual;
}

/// The wall's patches, as changes to its usual colour, shadows included.
class WallLight {
 public:
  explicit WallLight(const GroupSamples& wall) {
    /// Shade changes a wall's hue by less than this.
    constexpr double greatest_hue_change = 0.25;
    const std::vector<LightSample> patches = patchesOf(wall);
    const std::map<int, Vec3> usual = usualColoursOf(patches);
    for (std::size_t i = 0; i < patches.size() && !usual.empty(); i += 3) {
      const Vec3 change = usual.begin()->second - patches[i].log_colour;
      if (change.maxCoeff() - change.minCoeff() < greatest_hue_change) {
        const Sample& sample = *patches[i].sample;
        changes_[{wall.members[sample.member].face, sample.photo}].emplace_back(patches[i].on_face,
                                                                                change);
      }
    }
  }

  /// The colour correction of the wall around a group's clear cells. A whole group may lie in a
  /// shadow.
  Vec3 changeAround(const GroupSamples& group) const {
    constexpr double around_m = 0.4;
    constexpr double least_coverage = 0.9;
    constexpr double greatest_change = 0.7;
    std::vector<Vec3> around;
    for (const Sample& sample : group.samples) {
      const Member& member = group.members[sample.member];
      const auto wall = changes_.find({member.face, sample.photo});
      if (wall == changes_.end() || sample.picture.coverage() < least_coverage) {
        continue;
      }
      for (const auto& [place, change] : wall->second) {
        if (member.box.squaredExteriorDistance(place) < around_m * around_m) {
          around.push_back(change);
        }
      }
    }
    return around.empty()
               ? Vec3::Zero()
               : Vec3(medianColour(around).cwiseMin(greatest_change).cwiseMax(-greatest_change));
  }

 private:
  std::map<FaceInPhoto, std::vector<std::pair<Vec2, Vec3>>> changes_;
};

/// On an ornate building, plain wall shows only in shaded returns and corners. Its correction is
/// its difference from the commonest similar colour in the cells around.
Vec3 lackOfRareWall(const std::vector<GroupSamples>& groups, const GroupSamples& wall) {
  constexpr std::size_t rarity = 10;
  constexpr double like_lightness = 0.3;
  constexpr double like_hue = 0.1;
  const std::vector<LightSample> own = patchesOf(wall);
  const std::map<int, Vec3> usual = usualColoursOf(own);
  std::vector<Vec3> others;
  for (const GroupSamples& group : groups) {
    if (group.group.sizing == Sizing::fixed) {
      std::ranges::transform(patchesOf(group), std::back_inserter(others),
                             &LightSample::log_colour);
    }
  }
  if (usual.empty() || rarity * own.size() > others.size()) {
    return Vec3::Zero();
  }
  Vec3 mode = usual.begin()->second;
  for (int round = 0; round < 5; ++round) {
    Vec3 sum = mode;
    double weight = 1;
    for (std::size_t i = 0; i < others.size(); i += rarity) {
      const Eigen::Array3d apart = others[i] - mode;
      const double nearness = std::exp(-std::pow(apart.mean() / like_lightness, 2) -
                                       ((apart - apart.mean()) / like_hue).square().sum());
      sum += nearness * others[i];
      weight += nearness;
    }
    mode = sum / weight;
  }
  return mode - usual.begin()->second;
}

/// `lacking` is added to the group's usual colours.
void addEvidence(const GroupSamples& group, const Vec3& lacking, Shadings& shadings) {
  /// A patch that is much further off than this shows another thing, and not another light.
  constexpr double usual_change = 0.5;
  const std::vector<LightSample> patches = patchesOf(group);
  const std::map<int, Vec3> usual = usualColoursOf(patches);
  for (const LightSample& patch : patches) {
    if (!patch.is_foreign) {
      const Vec3 change = usual.at(patch.place) - patch.log_colour;
      shadings.at({group.members[patch.sample->member].face, patch.sample->photo})
          .add(patch.on_face, change + lacking,
               1 / (1 + std::pow(change.mean() / usual_change, 4)));
    }
  }
}

}  // namespace

void evenOutLighting(std::vector<GroupSamples>& groups, const DividedBuilding& building) {
  const WallLight wall(groups[building.wall_group]);
  Shadings shadings;
  for (const GroupSamples& group : groups) {
    for (const Sample& sample : group.samples) {
      const std::size_t face = group.members[sample.member].face;
      shadings.try_emplace({face, sample.photo}, building.faces[face].face);
    }
    const bool is_fixed = group.group.sizing == Sizing::fixed;
    addEvidence(group, is_fixed ? wall.changeAround(group) : Vec3::Zero(), shadings);
  }
  for (auto& [key, shading] : shadings) {
    shading.smooth();
  }
  const Vec3 wall_gain = lackOfRareWall(groups, groups[building.wall_group]).array().exp();
  for (Sample& sample : groups[building.wall_group].samples) {
    sample.gain.array() *= wall_gain.array();
  }
  for (GroupSamples& group : groups) {
    parallelFor(group.samples.size(), [&](std::size_t index) {
      Sample& sample = group.samples[index];
      const Member& member = group.members[sample.member];
      const cv::Mat picture = matOf(sample.picture.image);
      const Shading& shading = shadings.at({member.face, sample.photo});
      cv::multiply(picture,
                   shading.gainsOver(member.box, sample.gain, picture.size(),
                                     group.group.sizing == Sizing::variable),
                   picture, 1 / unit_gain);
      sample.gain.setOnes();
    });
  }
}

}  // namespace mullion::facade
