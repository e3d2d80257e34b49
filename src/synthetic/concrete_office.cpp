// An office of the 1960s: a concrete grid with ribbed spandrels, over a glazed lobby.

#include "synthetic/box_building.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace concrete {
namespace {

constexpr double lobby_top = 3.5;
constexpr double ground_top = 4.3;
constexpr double storey = 3.2;
constexpr int storeys = 3;
constexpr double fascia_foot = ground_top + storeys * storey;
constexpr Plan plan{
    .front_bays = 7, .side_bays = 4, .bay = 2.8, .pier = 0.5, .height = fascia_foot + 1.4};
/// Of the columns, the beam over the lobby and the fascia.
constexpr double frame_proud = 0.2;

struct Finishes {
  MaterialId concrete;
  MaterialId aggregate;
  MaterialId aluminium;
};

void addLobbyBay(Scene& scene, const Bay& bay, const Finishes& finishes) {
  constexpr double z = -0.08;
  constexpr double transom = 2.6;
  const Frame& wall = bay.frame;
  const Box2 lower = plan.span(0, transom);
  addPanel(scene, wall, plan.span(0, lobby_top), z, scene.add(glass({0.03, 0.026, 0.022})));
  addBorder(scene, wall, plan.span(transom, lobby_top), 0.06, z, 0, finishes.aluminium);
  if (bay.entrance) {
    const MaterialId orange = scene.add(glossPaint({0.62, 0.15, 0.025}));
    addGlassDoors(scene, wall, lower, z + 0.01, orange);
    addBox(scene, wall, plan.span(transom, transom + 0.3), z, 0.1, orange);
  } else {
    addBorder(scene, wall, lower, 0.06, z, 0, finishes.aluminium);
    addGlazingBars(scene, wall, lower, {2, 1, 0.06}, z, finishes.aluminium);
    addBox(scene, wall, plan.span(0, 0.3), z, 0.02, finishes.aggregate);
  }
}

void addOfficeBay(Scene& scene, const Frame& wall, double foot, const Finishes& finishes,
                  Random& random) {
  constexpr double z = -0.08;
  constexpr int ribs = 12;
  const Box2 spandrel = plan.span(foot, foot + 0.9);
  const Box2 window = plan.span(foot + 1, foot + storey - 0.4);
  addPanel(scene, wall, spandrel, 0, finishes.aggregate);
  for (int rib = 0; rib < ribs; ++rib) {
    addBox(scene, wall, partOf(spandrel, (rib + 0.2) / ribs, 0, (rib + 0.8) / ribs, 1), 0, 0.04,
           finishes.aggregate);
  }
  addBox(scene, wall, plan.span(foot + 0.9, foot + 1), z, 0.08, finishes.concrete);
  addPanel(scene, wall, window, z,
           scene.add(glass(random.uniform(0.6, 1.6) * Rgb(0.014, 0.016, 0.018))));
  if (random.chance(0.55)) {
    addPanel(scene, wall, partOf(window, 0, random.uniform(0.45, 0.8), 1, 1), z + 0.002,
             scene.add(glass({0.26, 0.25, 0.22})));
  }
  addBorder(scene, wall, window, 0.06, z, z + 0.05, finishes.aluminium);
  addGlazingBars(scene, wall, window, {2, 1, 0.07}, z, finishes.aluminium);
  addBox(scene, wall, partOf(window, 0, 0.24, 1, 0.27), z, z + 0.03, finishes.aluminium);
}

void build(Scene& scene, Random& random) {
  const Finishes finishes{.concrete = scene.add(mottled({0.4, 0.39, 0.365}, 0.24)),
                          .aggregate = scene.add(mottled({0.2, 0.19, 0.175}, 0.3)),
                          .aluminium = scene.add(plain({0.56, 0.57, 0.58}))};
  addPiers(scene, plan, {0, lobby_top, frame_proud}, finishes.concrete);
  addBand(scene, plan, {lobby_top, ground_top, frame_proud}, finishes.concrete);
  for (const Bay& bay : plan.bays()) {
    addLobbyBay(scene, bay, finishes);
  }
  for (int floor = 0; floor < storeys; ++floor) {
    const double foot = ground_top + floor * storey;
    // The columns are precast a floor high, and their joints show.
    addPiers(scene, plan, {foot + 0.03, foot + storey, frame_proud}, finishes.concrete);
    addPiers(scene, plan, {foot, foot + 0.03, frame_proud - 0.04}, finishes.aggregate);
    addBand(scene, plan, {foot + storey - 0.4, foot + storey, 0.05}, finishes.concrete);
    for (const Bay& bay : plan.bays()) {
      addOfficeBay(scene, bay.frame, foot, finishes, random);
    }
  }
  addBand(scene, plan, {fascia_foot, plan.height - 0.1, frame_proud},
          scene.add(stonework({0.41, 0.4, 0.375}, plan.bay / 2, 100)));
  addBand(scene, plan, {plan.height - 0.1, plan.height, frame_proud + 0.03}, finishes.aggregate);
}

}  // namespace
}  // namespace concrete

BoxBuilding concreteOffice() {
  return {"concrete", concrete::plan, concrete::build};
}

}  // namespace mullion::synthetic
