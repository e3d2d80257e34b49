#pragma once

#include <vector>

#include "core/scenery/scenery.h"

namespace mullion::inline core {

/// A spray of leaves, which always faces the viewer.
struct LeafSpray {
  Vec3 centre = Vec3::Zero();
  double radius_m = 0;
  /// The way that the crown faces here.
  Vec3 normal = Vec3::UnitZ();
  /// From 0 to 1, darker deep in the crown.
  Vec3 rgb = Vec3::Zero();
};

/// A straight piece of trunk or branch.
struct Limb {
  Segment3 axis;
  double foot_radius_m = 0;
  double tip_radius_m = 0;
};

struct Foliage {
  std::vector<LeafSpray> sprays;
  std::vector<Limb> limbs;
};

/// The plants on ground at this height. Where there are many, each has fewer and larger sprays.
Foliage grow(const std::vector<Plant>& plants, double ground_z);

}  // namespace mullion::inline core
