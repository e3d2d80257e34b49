#pragma once

#include <vector>

#include "core/base/random.h"
#include "synthetic/scene.h"

namespace mullion::synthetic {

/// Just below paving, which is at 0.
constexpr double lawn_level = -0.02;

struct Plant {
  /// Where it stands on the ground.
  Vec2 place = Vec2::Zero();
  double height = 0;
  /// The crown's radius.
  double spread = 0;
  Rgb colour = Rgb(0.085, 0.15, 0.03);
  /// Larger leaves are fewer, which suits distant plants.
  double leaf_length = 0.14;
};

void addTree(Scene& scene, const Plant& tree, Random& random);
void addBush(Scene& scene, const Plant& bush, Random& random);
/// A clipped hedge from `hedge.place` to `end`, twice as thick as its spread.
void addHedge(Scene& scene, const Plant& hedge, const Vec2& end, Random& random);
/// A belt of trees and shrubs, 50 m and more away, which hides the horizon and shows in windows.
void addWoodland(Scene& scene, const Vec2& centre, Random& random);
/// Mown blades all over `area`, except on what is `paved`.
void addGrass(Scene& scene, const Box2& area, const std::vector<Box2>& paved, Random& random);

}  // namespace mullion::synthetic
