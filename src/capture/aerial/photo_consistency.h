#pragma once

#include "capture/aerial/view_cues.h"

namespace mullion::aerial {

/// Plane-sweep photo-consistency of one view with the others, on axis-aligned planes: up to 1 where
/// their textures match, below 0 where they differ, and 0 where there is no evidence.
struct PhotoConsistency {
  Box3 room;
  double plane_m = 1;
  double cell_m = 1;
  /// By axis and by plane. A wall's cells are indexed by height and then along it; a roof's by x
  /// and y. A plane that no two views face is empty.
  std::array<std::vector<Eigen::ArrayXXf>, 3> planes;

  std::size_t planeAt(int axis, double place) const {
    const double index = (place - room.min()[axis]) / plane_m + 0.5;
    return std::min(static_cast<std::size_t>(std::max(index, 0.0)), planes[axis].size() - 1);
  }
};

/// One result for each view. A view is compared with three others at most, so the time is linear.
std::vector<PhotoConsistency> photoConsistencyOf(const std::vector<ViewCues>& views,
                                                 const Box3& room, double unit_m);

}  // namespace mullion::aerial
