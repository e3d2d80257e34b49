#pragma once

#include "capture/blocks/roofs.h"

namespace mullion::blocks {

struct AssembledBlocks {
  Massing massing;
  /// Among the tiers: the middle of the first block's base, which is the massing's origin.
  Vec3 origin = Vec3::Zero();
  /// The sum of its roofs'.
  double score = 0;
};

/// Blocks for the tiers, with roofs where the evidence bears them out: boxes where a plan's sides
/// run along x and y, else prisms. Every parameter is free, and all but the turns are lengths.
AssembledBlocks assemble(const std::vector<Tier>& tiers, const std::vector<Wall>& walls,
                         RoofEvidence evidence);

/// The same with flat roofs.
AssembledBlocks assembleFlat(const std::vector<Tier>& tiers);

/// The name of the parameter for how far the edge at a block's top stands out.
constexpr const char* overhang_name = "overhang";

/// Multiplies every length.
void rescale(Massing& massing, double scale);

}  // namespace mullion::blocks
