// An office in a curtain wall of blue-green glass, with a tall lobby and a louvred crown.

#include "synthetic/box_building.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace curtain_wall {
namespace {

constexpr double lobby_top = 4.1;
constexpr double ground_top = 4.7;
constexpr double storey = 3.6;
constexpr int storeys = 3;
constexpr double crown_foot = ground_top + storeys * storey;
constexpr Plan plan{
    .front_bays = 7, .side_bays = 4, .bay = 3, .pier = 0.16, .height = crown_foot + 1.5};
constexpr double mullion_proud = 0.1;

struct Metals {
  MaterialId bright;
  MaterialId dark;
};

void addLobbyBay(Scene& scene, const Bay& bay, const Metals& metals) {
  constexpr double transom = 2.8;
  const Frame& wall = bay.frame;
  addPanel(scene, wall, plan.span(0, lobby_top), 0,
           scene.add(solarGlass({0.008, 0.024, 0.04}, 0.16)));
  addBox(scene, wall, plan.span(transom, transom + 0.07), 0, 0.04, metals.bright);
  if (bay.entrance) {
    addGlassDoors(scene, wall, inset(plan.span(-0.2, transom), 0.2), 0.01, metals.bright);
    addBox(scene, wall, plan.span(transom - 0.2, transom + 0.2), 0, 0.15, metals.bright);
  } else {
    addBox(scene, wall, plan.span(0, 0.2), 0, 0.04, metals.dark);
    addGlazingBars(scene, wall, plan.span(0, lobby_top), {2, 1, 0.05}, 0, metals.bright);
  }
}

void addOfficeBay(Scene& scene, const Frame& wall, double foot, const Metals& metals,
                  Random& random) {
  const double sill = foot + 1.05;
  const auto add_pane = [&](const Box2& area, const Rgb& behind, double mirror) {
    addPanel(scene, wall, area, 0,
             scene.add(solarGlass(random.uniform(0.85, 1.15) * behind, mirror)));
    addBorder(scene, wall, area, 0.04, 0, 0.01, metals.dark);
  };
  for (const double left : {0.0, 0.5}) {
    add_pane(partOf(plan.span(foot, sill), left, 0, left + 0.5, 1), {0.008, 0.045, 0.066}, 0.12);
    add_pane(partOf(plan.span(sill, foot + storey), left, 0, left + 0.5, 1), {0.025, 0.095, 0.12},
             0.4);
  }
  addGlazingBars(scene, wall, plan.span(foot, foot + storey), {2, 1, 0.045}, 0.02, metals.bright);
  addBox(scene, wall, plan.span(sill - 0.025, sill + 0.025), 0, 0.035, metals.bright);
  addBox(scene, wall, plan.span(foot + storey - 0.09, foot + storey - 0.04), 0, 0.035,
         metals.bright);
}

void build(Scene& scene, Random& random) {
  const Metals metals{.bright = scene.add(mottled({0.5, 0.53, 0.56}, 0.04)),
                      .dark = scene.add(plain({0.03, 0.036, 0.045}))};
  addPiers(scene, plan, {0, crown_foot, mullion_proud}, metals.bright);
  addBand(scene, plan, {lobby_top, ground_top, mullion_proud + 0.02}, metals.bright);
  for (const Bay& bay : plan.bays()) {
    addLobbyBay(scene, bay, metals);
    for (int floor = 0; floor < storeys; ++floor) {
      addOfficeBay(scene, bay.frame, ground_top + floor * storey, metals, random);
    }
  }
  addBand(scene, plan, {crown_foot, plan.height, mullion_proud - 0.04}, metals.dark);
  for (int louvre = 0; louvre < 5; ++louvre) {
    const double foot = crown_foot + 0.24 * louvre;
    addBand(scene, plan, {foot, foot + 0.11, mullion_proud}, metals.bright);
  }
  addBand(scene, plan, {plan.height - 0.3, plan.height, mullion_proud}, metals.bright);
}

}  // namespace
}  // namespace curtain_wall

BoxBuilding curtainWallOffice() {
  return {"curtain-wall", curtain_wall::plan, curtain_wall::build};
}

}  // namespace mullion::synthetic
