#include "capture/facade/borders.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::facade {
namespace {

constexpr double rim_m = 0.06;
/// The distance over which a tint fades.
constexpr double fade_m = 0.45;

/// The group that most members have beyond a side. A band counts only beside a cell of its height.
std::optional<std::size_t> neighbourOf(const GroupSamples& group, std::size_t side,
                                       const DividedBuilding& building) {
  constexpr double hair_m = 0.02;
  const std::array<Vec2, 4> outward{Vec2(-1, 0), Vec2(1, 0), Vec2(0, 1), Vec2(0, -1)};
  std::vector<std::size_t> counts(building.groups.size(), 0);
  for (const Member& member : group.members) {
    const Vec2 reach = member.box.sizes().array() / 2 + hair_m;
    const Vec2 beyond = member.box.center() + outward[side].cwiseProduct(reach);
    for (const auto& [floor, tile] : building.faces[member.face].tiles) {
      forEachLeaf(tile, [&](const Tile& leaf) {
        const std::size_t index = leaf.group.value_or(building.wall_group);
        const Sizing sizing = building.groups[index].sizing;
        const bool runs_on = sizing == Sizing::variable_width && side < 2 &&
                             std::abs(leaf.size(1) - member.box.sizes().y()) < hair_m;
        counts[index] +=
            leaf.box.contains(beyond) && (runs_on || sizing == Sizing::variable) ? 1 : 0;
      });
    }
  }
  const auto most = std::ranges::max_element(counts);
  return 2 * *most >= group.members.size() ? std::optional<std::size_t>(most - counts.begin())
                                           : std::nullopt;
}

cv::Mat_<cv::Vec3f> logarithmOf(const cv::Mat& colours) {
  constexpr double darkest = 8;
  cv::Mat result;
  colours.convertTo(result, CV_32F, 1, darkest);
  cv::log(result, result);
  return result;
}

/// Near 1 if two colours that differ by this could be one material in two lights.
float likeness(const cv::Vec3f& apart, float like_hue) {
  constexpr float like_lightness = 0.45F;
  const float lightness = (apart[0] + apart[1] + apart[2]) / 3;
  const cv::Vec3f hue = (apart - cv::Vec3f::all(lightness)) / like_hue;
  const float distance = lightness * lightness / (like_lightness * like_lightness) + hue.dot(hue);
  return 1 / (1 + distance * distance * distance);
}

/// `strip` has the rim in its first column.
void matchLeft(cv::Mat_<cv::Vec3b> strip, const cv::Mat& neighbour, double pixels_per_m) {
  // A band runs on into the cell, while a wall often ends at a sill of nearly its colour.
  const float like_hue = neighbour.rows > 1 ? 0.18F : 0.05F;
  const int rim = std::clamp(cvRound(rim_m * pixels_per_m), 1, strip.cols);
  cv::Mat soft;
  cv::blur(strip.clone(), soft, {2 * rim + 1, 2 * rim + 1});
  cv::Mat column;
  cv::resize(strip.colRange(0, rim), column, {1, strip.rows}, 0, 0, cv::INTER_AREA);
  cv::blur(column, column, {1, 2 * rim + 1});
  const cv::Mat_<cv::Vec3f> colours = logarithmOf(soft);
  const cv::Mat_<cv::Vec3f> own = logarithmOf(column);
  cv::resize(neighbour, column, {1, strip.rows}, 0, 0, cv::INTER_LINEAR);
  cv::blur(column, column, {1, 2 * rim + 1});
  cv::Mat_<cv::Vec3f> lacking(logarithmOf(column) - own);
  for (cv::Vec3f& lack : lacking) {
    lack *= likeness(lack, like_hue);
  }
  cv::blur(lacking, lacking, {1, 4 * rim + 1});
  for (int y = 0; y < strip.rows; ++y) {
    for (int x = 0; x < strip.cols; ++x) {
      const float share = likeness(colours(y, x) - own(y), like_hue) *
                          (1 - static_cast<float>(x) / static_cast<float>(strip.cols));
      const cv::Vec3f colour = strip(y, x);
      strip(y, x) = colour + colour.mul(lacking(y)) * share;
    }
  }
}

}  // namespace

BorderMatcher::BorderMatcher(const GroupSamples& group, const DividedBuilding& building,
                             const std::vector<std::optional<WallTexture>>& materials)
    : pixels_per_m_(group.pixels_per_m) {
  for (std::size_t side = 0; side < neighbours_.size(); ++side) {
    const std::optional<std::size_t> index = neighbourOf(group, side, building);
    if (index && materials[*index]) {
      const Image& material = materials[*index]->image;
      const bool is_band = building.groups[*index].sizing != Sizing::variable;
      cv::Mat colours;
      cv::resize(matOf(material), colours, {1, is_band ? material.height : 1}, 0, 0,
                 cv::INTER_AREA);
      neighbours_[side] = imageOf(colours);
    }
  }
}

Image BorderMatcher::matched(Image picture) const {
  for (std::size_t side = 0; side < neighbours_.size(); ++side) {
    if (neighbours_[side].empty()) {
      continue;
    }
    cv::Mat turned = side < 2 ? matOf(picture) : cv::Mat(matOf(picture).t());
    const auto mirror = [&] {
      if (side % 2 == 1) {
        cv::flip(turned, turned, 1);
      }
    };
    mirror();
    const int fade = std::min(cvRound(fade_m * pixels_per_m_), turned.cols / 2);
    matchLeft(turned.colRange(0, std::max(fade, 1)), matOf(neighbours_[side]), pixels_per_m_);
    mirror();
    if (side >= 2) {
      cv::transpose(turned, matOf(picture));
    }
  }
  return picture;
}

}  // namespace mullion::facade
