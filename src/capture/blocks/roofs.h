#pragma once

#include "capture/blocks/plan.h"

namespace mullion::blocks {

/// What the photos say of a building's top.
struct RoofEvidence {
  const EdgeMaps& edges;
  const std::vector<Surfel>& surfels;
  /// Null if nothing is known.
  const Clearance* clearance = nullptr;
  /// The walls, and the roofs that have been found so far.
  std::vector<Volume> obstacles;
};

/// A gable or a hip.
struct RoofShape {
  /// The middle of its base.
  Vec3 foot = Vec3::Zero();
  /// The way that its ridge runs.
  Vec2 along = Vec2::UnitX();
  double length = 0;
  double span = 0;
  double rise = 0;
  /// From each end to the ridge; 0 for a gable.
  double inset = 0;
  /// An index of the bases that `fitRoof` was given.
  std::size_t base = 0;
  /// How well the photos support the roof.
  double score = 0;
};

/// Moves a tier's top to the edge that the photos show near it, and finds its overhang.
void fitEaves(Tier& tier, const std::vector<Wall>& walls, const EdgeMaps& edges);

/// The best rise and inset for the best of `bases`, of which the earlier are preferred. Nothing if
/// a flat roof fits as well.
std::optional<RoofShape> fitRoof(const std::vector<RoofShape>& bases, const RoofEvidence& evidence);

}  // namespace mullion::blocks
