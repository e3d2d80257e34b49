#pragma once

#include <optional>

#include "capture/stripes/outlined_area.h"

namespace mullion::stripes {

/// The orientation field of one family of lines. Angles are radians from the photo's x to its y,
/// and change smoothly.
struct DirectionField {
  Vec2 directionAt(const Vec2& pixel) const;

  Vec2 origin = Vec2::Zero();
  double step_px = 1;
  Eigen::ArrayXXd angles;
  double mean_angle = 0;
};

/// The two clearest families, or the one that runs about along `angle`.
std::vector<DirectionField> findDirections(const OutlinedArea& area, std::optional<double> angle);

}  // namespace mullion::stripes
