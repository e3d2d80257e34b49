#pragma once

#include "capture/blocks/roofs.h"

namespace mullion::blocks {

struct AssembledBlocks {
  Massing massing;
  /// The massing's origin in the tiers' frame: the middle of the first block's base.
  Vec3 origin = Vec3::Zero();
  /// The sum of the roofs' scores.
  double score = 0;
};

/// Blocks for the tiers, with roofs where the evidence supports them: boxes where a plan's sides
/// run along x and y, else prisms. Every parameter is free, and all but the turns are lengths.
AssembledBlocks assemble(const std::vector<Tier>& tiers, const std::vector<Wall>& walls,
                         RoofEvidence evidence);

/// As `assemble`, with flat roofs.
AssembledBlocks assembleFlat(const std::vector<Tier>& tiers);

/// The name of the parameter for how far the edge at a block's top stands out.
constexpr const char* overhang_name = "overhang";

/// Multiplies every length.
void rescale(Massing& massing, double scale);

}  // namespace mullion::blocks
