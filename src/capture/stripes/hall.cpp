#include "capture/stripes/hall.h"

#include <fmt/core.h>

#include <algorithm>

namespace mullion::stripes {

Vec3 Hall::tipOf(const HallTier& tier, double side) const {
  Vec3 tip = cornerAt(side, tier.eaves_out, tier.tip_z);
  tip.x() = form == HallForm::gable && &tier == &tiers.back() ? side * ridge_half : tip.x();
  return tip;
}

Vec3 Hall::slopeAt(std::size_t tier, double x, double up) const {
  const HallTier& own = tiers[tier];
  const bool is_top = tier + 1 == tiers.size();
  const double height = (is_top ? roof_z : tiers[tier + 1].foot_z) - own.eaves_z;
  return {
      x,
      -half_depth - std::lerp(own.eaves_out, is_top ? -half_depth : tiers[tier + 1].wall_out, up),
      own.eaves_z + height * up * (1 - 4 * (is_top ? sag : sag / 2) * (1 - up))};
}

std::vector<Vec3> Hall::outline() const {
  std::vector<Vec3> points{{-ridge_half, 0, roof_z}};
  const auto add_pair = [&](const Vec3& right) {
    points.insert(points.end(), {right.cwiseProduct(Vec3(-1, 1, 1)), right});
  };
  if (form != HallForm::pavilion) {
    points.emplace_back(ridge_half, 0, roof_z);
  }
  if (form == HallForm::gable_and_hip) {
    add_pair(cornerAt(1, ridge_half - half_width, gable_z));
  }
  for (std::size_t i = tiers.size(); i-- > 0;) {
    add_pair(tipOf(tiers[i], 1));
    add_pair(cornerAt(1, tiers[i].wall_out, tiers[i].lintel_top_z));
    add_pair(cornerAt(1, tiers[i].wall_out, tiers[i].foot_z));
  }
  return points;
}

Vec3 Hall::onFront(const Vec2& pixel, double out) const {
  const Vec3 ray = camera.rayThrough(pixel);
  return camera.pose.centre + ray * (-half_depth - out - camera.pose.centre.y()) / ray.y();
}

double Hall::outOf(Band band) const {
  const double overhang = std::max(tiers[0].eaves_out, 0.0);
  switch (band) {
    case Band::ridge:
    case Band::roof:
      return -half_depth;
    case Band::brackets:
      return tiers[0].eaves_out;
    case Band::wall:
      return overhang;
    case Band::ground:
      return 1.2 * overhang;
    default:
      return 0;
  }
}

double Hall::usualBay() const {
  // With no columns to go by, a bay is about as wide as it is high.
  return columns.size() > 2 ? 2 * half_width / static_cast<double>(columns.size() - 1)
                            : std::min(2 * half_width, tiers[0].lintel_top_z - tiers[0].foot_z);
}

void Hall::resize(double scale, double rise) {
  std::vector<double*> lengths{&half_width, &half_depth, &ridge_half, &tile_pitch, &column_radius};
  std::vector<double*> heights{&roof_z, &ridge_z, &gable_z, &platform_foot_z, &ground_z};
  for (HallTier& tier : tiers) {
    lengths.insert(lengths.end(), {&tier.wall_out, &tier.eaves_out});
    heights.insert(heights.end(), {&tier.foot_z, &tier.room_top_z, &tier.lintel_top_z,
                                   &tier.eaves_z, &tier.tip_z});
  }
  for (std::vector<double>* row : {&columns, &recesses}) {
    std::ranges::transform(*row, std::back_inserter(lengths), [](double& one) { return &one; });
  }
  std::ranges::for_each(lengths, [&](double* length) { *length *= scale; });
  std::ranges::for_each(heights, [&](double* height) { *height = *height * scale + rise; });
  camera.pose.centre = scale * camera.pose.centre + rise * Vec3::UnitZ();
}

}  // namespace mullion::stripes
