#pragma once

#include <string>

#include "capture/stripes/signal.h"
#include "core/geometry/camera.h"
#include "document/tracing.h"

namespace mullion::stripes {

/// A storey and the eaves over it. Its distances are outwards from the lowest wall.
struct HallTier {
  double wall_out = 0;
  double eaves_out = 0;
  double foot_z = 0;
  double room_top_z = 0;
  double lintel_top_z = 0;
  /// In their middle, and at their upturned corners.
  double eaves_z = 0;
  double tip_z = 0;
};

/// A symmetric hall and its camera. The origin is under its middle, and it faces -y. Walls run
/// through their columns' axes.
struct Hall {
  static constexpr double hair = 1e-3;

  /// How much wider the front gets at each end, for each metre outwards.
  double spread() const { return std::tan(radians(180.0 / sides)); }
  /// A corner of the front; `side` is -1 for the left and 1 for the right.
  Vec3 cornerAt(double side, double out, double z) const {
    return {side * (half_width + spread() * out), -half_depth - out, z};
  }
  Vec3 tipOf(const HallTier& tier, double side) const;
  /// From the top eaves in to the gables of a gable-and-hip roof.
  double gableInset() const { return half_width + tiers.back().eaves_out - ridge_half; }
  /// On the front slope of a tier's roof, a part of the way up.
  Vec3 slopeAt(std::size_t tier, double x, double up) const;
  /// The point that each click of the outline marks.
  std::vector<Vec3> outline() const;
  /// Where the ray through a pixel meets the plane so far out from the front wall.
  Vec3 onFront(const Vec2& pixel, double out) const;
  /// How far out the plane is in which a band's line lies.
  double outOf(Band band) const;
  double usualBay() const;
  /// Along the top roof's front eaves.
  int tileRows() const {
    return static_cast<int>(std::lround(2 * tipOf(tiers.back(), 1).x() / tile_pitch));
  }
  /// Scales the hall and its camera about the origin, and then raises both.
  void resize(double scale, double rise);

  HallForm form = HallForm::hip;
  int sides = 4;
  Camera camera;
  double half_width = 1;
  double half_depth = 0.5;
  double ridge_half = 0;
  /// Where the slopes end, and the top of the ridge that covers them.
  double roof_z = 0;
  double ridge_z = 0;
  double gable_z = 0;
  /// From the lowest up.
  std::vector<HallTier> tiers;
  double platform_foot_z = 0;
  double ground_z = 0;
  /// How far the middle of the top slope hangs, as a part of its height.
  double sag = 0.1;
  double tile_pitch = 0;
  /// The x of the front's columns, from corner to corner.
  std::vector<double> columns;
  double column_radius = 0;
  /// From the front columns back to the wall, for each bay; 0 where there is no corridor.
  std::vector<double> recesses;

  /// The standard deviation of the depth, relative to its value.
  double depth_deviation = 0;
  /// How much of the depth rests on priors (usual proportions and lenses), from 0 to 1.
  double depth_assumed = 0;
  double rms_px = 0;
  /// What was assumed, in whole sentences for the user.
  std::vector<std::string> assumptions;
};

}  // namespace mullion::stripes
