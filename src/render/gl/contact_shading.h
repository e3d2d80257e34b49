#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/elements/elements.h"
#include "core/scenery/scenery.h"

// Where surfaces meet, each hides some of the sky from the other.

namespace mullion::gl {

/// The things that shade one wall: its foot, the bands that stand out of it, and inner corners.
class WallCorners {
 public:
  WallCorners(const Elements& elements, const DressedFace& dressed);

  /// How far a point of an instance is from the foot, the band above, and the left and right
  /// ends, each as a part of the reach of its shade. They are linear across the instance.
  Eigen::Vector4f gapsAt(const Instance& instance, const Eigen::Vector3f& point) const;
  /// Those of a point that nothing shades.
  static Eigen::Vector4f open() { return Eigen::Vector4f::Ones(); }

 private:
  struct Band {
    Box2 box;
    double projection_m = 0;
  };

  const Face* face_;
  std::vector<Band> bands_;
};

/// How much of the sky each place of a square of ground sees, from 0 to 255.
struct GroundShade {
  Vec2 corner = Vec2::Zero();
  double side_m = 1;
  int side_px = 1;
  std::vector<std::uint8_t> openness{255};
};

GroundShade shadeGround(const std::vector<std::shared_ptr<const Elements>>& models,
                        const std::vector<Plant>& plants, double ground_z);

}  // namespace mullion::gl
