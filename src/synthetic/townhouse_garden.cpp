#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/townhouse.h"
#include "synthetic/townhouse_parts.h"
#include "synthetic/vegetation.h"

namespace mullion::synthetic::townhouse {
namespace {

constexpr double door_x = main_width / 2;

void addGround(Scene& scene, Random& random) {
  constexpr double terrace_end = main_depth + wing_depth + 3;
  const Box2 terrace = rectangle(-3, -3, main_width + 3, terrace_end);
  const Box2 front_path = rectangle(door_x - 1.35, -45, door_x + 1.35, -3);
  const Box2 side_walk = rectangle(-45, 3.3, -3, 5.7);
  const Box2 back_walk = rectangle(3.3, terrace_end, 5.7, 55);
  const Frame ground;
  addPanel(scene, ground, rectangle(-400, -400, 400, 400), lawn_level, scene.add(lawn()));
  for (const Box2& area : {terrace, front_path}) {
    addBox(scene, ground, area, lawn_level, 0, scene.add(flagstones()));
  }
  for (const Box2& area : {side_walk, back_walk}) {
    addPanel(scene, ground, area, lawn_level / 2, scene.add(gravel()));
  }
  // Only as far as single blades can be made out from the cameras.
  addGrass(scene, rectangle(-22, -22, 30, 35), {terrace, front_path, side_walk, back_walk}, random);
}

/// Near the house, where they hide parts of it.
void addPlanting(Scene& scene, Random& random) {
  const Rgb fresh(0.115, 0.19, 0.035);
  const Rgb dark(0.05, 0.105, 0.03);
  const Rgb copper(0.12, 0.05, 0.04);
  addTree(scene, {{18.2, -7.5}, 8.5, 2.9, fresh, 0.13}, random);
  addTree(scene, {{-7, 12}, 7, 2.3, fresh, 0.13}, random);
  addTree(scene, {{17.5, 23.5}, 7, 2.4, {0.09, 0.16, 0.035}, 0.13}, random);
  addBush(scene, {{3.3, -1.5}, 2.3, 1.25, dark, 0.09}, random);
  addBush(scene, {{13.4, -1.4}, 1.7, 1.1, fresh, 0.08}, random);
  addBush(scene, {{-1.4, 6.9}, 2.0, 1.1, dark, 0.09}, random);
  addBush(scene, {{5.2, 10.6}, 2.2, 1.3, fresh, 0.09}, random);
  addBush(scene, {{11.6, 17.2}, 1.7, 1.1, copper, 0.08}, random);
  for (const double side : {-1.0, 1.0}) {
    addHedge(scene, {{door_x + side * 1.6, -3.5}, 0.5, 0.3, {0.07, 0.135, 0.028}, 0.06},
             {door_x + side * 8, -3.5}, random);
  }
}

}  // namespace

void addGarden(Scene& scene) {
  Random random(1783);
  addPlanting(scene, random);
  addWoodland(scene, {door_x, 6}, random);
  addGround(scene, random);
}

}  // namespace mullion::synthetic::townhouse
