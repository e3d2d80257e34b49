#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/base/names.h"
#include "core/geometry/vectors.h"

// What pictures show of one face, in its own units from its lower left corner.

namespace mullion::layout {

/// A quantity over a face, stored as an integral image, so that the mean of any box takes constant
/// time.
class SummedAreaTable {
 public:
  SummedAreaTable() = default;
  /// `values` are indexed by x, then by y from the top, and cover `size`.
  SummedAreaTable(const Eigen::ArrayXXf& values, const Vec2& size);

  /// The mean over the part of the box that is on the face; 0 if no part is.
  double meanIn(const Box2& box) const;
  void reframe(const Vec2& origin, double scale);

 private:
  double sumTo(const Vec2& cells) const;

  Eigen::ArrayXXd sums_ = Eigen::ArrayXXd::Zero(2, 2);
  Box2 extent_{Vec2::Zero(), Vec2::Ones()};
};

enum class DetectionKind : std::uint8_t { window, door, shop, balcony };
constexpr EnumNames<DetectionKind, 4> detection_kinds{{"window", "door", "shop", "balcony"}};

struct Detection {
  DetectionKind kind = DetectionKind::window;
  Box2 box;
  /// From 0 to 1; 0 if it is only inferred from its neighbours.
  double score = 0;
};

constexpr double least_sure_score = 0.5;

struct Evidence {
  Vec2 size = Vec2::Ones();
  std::vector<Detection> detections;
  // Each from 0 to 1.
  SummedAreaTable facade;
  /// Sills, pediments, shutters, balconies and carving.
  SummedAreaTable ornament;
  SummedAreaTable moulding;
  SummedAreaTable pillar;
  /// Hidden by plants, or out of sight.
  SummedAreaTable hidden;
  /// How much better the photos agree behind the wall than on it; 0 with one photo.
  SummedAreaTable recess;
  /// CIELAB.
  std::array<SummedAreaTable, 3> colour;

  Vec3 colourIn(const Box2& box) const {
    return {colour[0].meanIn(box), colour[1].meanIn(box), colour[2].meanIn(box)};
  }
  /// Crops the evidence to `part`, and scales its units.
  void reframe(const Box2& part, double scale);
};

/// The area of the intersection, relative to the smaller box.
double overlapOf(const Box2& one, const Box2& other);
/// Intersection over union, along one axis.
double likenessAlong(const Box2& one, const Box2& other, int axis);
/// The box whose every side is the median of the boxes' sides. `boxes` must not be empty.
Box2 medianBoxOf(const std::vector<Box2>& boxes);

}  // namespace mullion::layout
