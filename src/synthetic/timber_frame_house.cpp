// A house of dark oak framing and lime plaster, with jettied gables under steep clay tiles.

#include <cmath>

#include "synthetic/box_building.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace timber_frame {
namespace {

constexpr double plinth_top = 0.55;
constexpr double ground_top = 3.3;
constexpr double storey = 2.9;
constexpr double eaves_foot = ground_top + 2 * storey;
constexpr Plan plan{.front_bays = 5,
                    .side_bays = 3,
                    .bay = 2.8,
                    .pier = 0.28,
                    .height = eaves_foot + 0.4,
                    .roof_height = 5.8};
/// How far the roof and its gables overhang.
constexpr double jetty = 0.3;
/// The beam that closes each floor.
constexpr double plate = 0.3;
constexpr double timber_proud = 0.025;
/// From a bay's middle to the studs beside its window or door.
constexpr double jamb = 0.62;

struct Fabric {
  MaterialId oak;
  MaterialId white;
  MaterialId ochre;
  MaterialId stone;
};

/// Hewn timbers differ in width, and no two lie quite flush.
void addTimber(Scene& scene, const Frame& wall, const Segment2& line, const Fabric& fabric,
               Random& random) {
  const double width = random.uniform(0.135, 0.16);
  addBar(scene, wall, line, width, 0, timber_proud * random.uniform(0.6, 0.95), fabric.oak);
}

void addCasements(Scene& scene, const Frame& wall, const Box2& opening, Random& random) {
  const MaterialId paint = scene.add(plain({0.66, 0.63, 0.55}));
  addGlazing(scene, wall, opening, 0.004, random);
  for (const double left : {0.0, 0.505}) {
    const Box2 casement = partOf(opening, left, 0, left + 0.495, 1);
    addBorder(scene, wall, casement, 0.05, 0, 0.03, paint);
    addGlazingBars(scene, wall, casement, {2, 3, 0.022}, 0.004, paint);
  }
}

void addPlankDoor(Scene& scene, const Frame& wall, const Box2& opening, const Fabric& fabric,
                  Random& random) {
  constexpr int planks = 6;
  const MaterialId iron = scene.add(plain({0.015, 0.015, 0.017}));
  addBox(scene, wall, inset(opening, -0.14), 0, 0.07, fabric.oak);
  for (int plank = 0; plank < planks; ++plank) {
    addBox(scene, wall, partOf(opening, (plank + 0.05) / planks, 0, (plank + 0.95) / planks, 1), 0,
           0.08, scene.add(mottled(random.uniform(0.8, 1.2) * Rgb(0.22, 0.05, 0.025), 0.25)));
  }
  for (const double height : {0.18, 0.74}) {
    addBox(scene, wall, partOf(opening, 0, height, 0.8, height + 0.03), 0, 0.09, iron);
  }
  addBorder(scene, wall, partOf(opening, 0.78, 0.44, 0.9, 0.5), 0.025, 0, 0.1, iron);
  // Knees in the corners make a pointed head.
  const double top = opening.max().y();
  for (const double x : {opening.min().x(), opening.max().x()}) {
    addPrism(scene, wall, {{x, top - 0.3}, {x, top}, {0, top}}, 0, 0.1, fabric.oak);
  }
}

/// Close studding on a stone plinth.
void addGroundBay(Scene& scene, const Bay& bay, const Fabric& fabric, Random& random) {
  constexpr double sill = 1.35;
  constexpr double head = 2.6;
  const Frame& wall = bay.frame;
  const auto add = [&](const Vec2& from, const Vec2& to) {
    addTimber(scene, wall, {from, to}, fabric, random);
  };
  addPanel(scene, wall, plan.span(0, ground_top), 0, fabric.ochre);
  for (const double height : {plinth_top + 0.07, sill, head}) {
    add({-plan.halfSpan(), height}, {plan.halfSpan(), height});
  }
  for (const double x : {-jamb, jamb}) {
    add({x, plinth_top}, {x, ground_top});
  }
  add({0, head}, {0, ground_top});
  if (bay.entrance) {
    addPlankDoor(scene, wall, rectangle(-jamb, 0.14, jamb, head - 0.1), fabric, random);
  } else {
    add({0, plinth_top}, {0, sill});
    addCasements(scene, wall, inset(rectangle(-jamb, sill, jamb, head), 0.07), random);
  }
}

/// A saltire under the window, and braces against the posts.
void addUpperBay(Scene& scene, const Frame& wall, double foot, const Fabric& fabric,
                 Random& random) {
  constexpr double post = plan.halfSpan();
  const double sill = foot + 0.95;
  const double head = foot + 2.2;
  const double top = foot + storey - plate;
  const auto add = [&](const Vec2& from, const Vec2& to) {
    addTimber(scene, wall, {from, to}, fabric, random);
  };
  addPanel(scene, wall, plan.span(foot, foot + storey), 0, fabric.white);
  add({-jamb, sill}, {jamb, sill});
  add({-jamb, head}, {jamb, head});
  for (const double side : {-1.0, 1.0}) {
    add({side * jamb, foot}, {side * jamb, top});
    add({side * jamb, foot}, {-side * jamb, sill});
    add({side * jamb, foot}, {side * (post + 0.05), foot + 1.55});
    add({side * jamb, top}, {side * (post + 0.05), foot + 1.75});
  }
  addCasements(scene, wall, inset(rectangle(-jamb, sill, jamb, head), 0.07), random);
}

void addGable(Scene& scene, const Frame& gable, const Fabric& fabric, Random& random) {
  constexpr double half = plan.depth() / 2 + jetty;
  constexpr double slope = plan.roof_height / half;
  const Vec2 apex(half, plan.height + plan.roof_height);
  addPrism(scene, gable, {{0, plan.height}, {2 * half, plan.height}, apex}, -0.1, 0, fabric.white);
  for (int stud = -6; stud <= 6; ++stud) {
    const double x = stud * plan.bay / 4;
    addTimber(scene, gable,
              {{half + x, plan.height}, {half + x, apex.y() - slope * std::abs(x) - 0.15}}, fabric,
              random);
  }
  for (int rail = 1; rail < 6; ++rail) {
    const double rise = rail * plan.roof_height / 6;
    const double reach = half - (rise + 0.15) / slope;
    addTimber(scene, gable,
              {{half - reach, plan.height + rise}, {half + reach, plan.height + rise}}, fabric,
              random);
  }
  for (const double side : {-1.0, 1.0}) {
    addPrism(scene, gable,
             {{half + side * half, plan.height},
              apex,
              apex - Vec2(0, 0.5),
              {half + side * (half - 0.5 / slope), plan.height}},
             0, 0.04, fabric.oak);
  }
}

void addRoof(Scene& scene, const Fabric& fabric, Random& random) {
  constexpr double left = -jetty;
  constexpr double right = plan.width() + jetty;
  constexpr double back = plan.depth() + jetty;
  const MaterialId tiles = scene.add(clayTiles());
  const Segment3 ridge{{left, plan.depth() / 2, plan.height + plan.roof_height},
                       {right, plan.depth() / 2, plan.height + plan.roof_height}};
  const Vec3 hair(0, 0, 0.005);
  for (const double y : {-jetty, back}) {
    scene.addPolygon(
        {{left, y, plan.height}, {right, y, plan.height}, ridge.to + hair, ridge.from + hair},
        tiles);
  }
  addGable(scene, wallFrame({left, back}, {left, -jetty}), fabric, random);
  addGable(scene, wallFrame({right, -jetty}, {right, back}), fabric, random);
  addMoulding(scene, plan.outline(),
              {{0, eaves_foot}, {jetty, plan.height - 0.14}, {jetty, plan.height}}, fabric.oak);
}

void build(Scene& scene, Random& random) {
  const Fabric fabric{
      .oak = scene.add(mottled({0.052, 0.028, 0.016}, 0.4)),
      .white = scene.add(mottled({0.63, 0.59, 0.5}, 0.1)),
      .ochre = scene.add(mottled({0.56, 0.36, 0.13}, 0.14)),
      .stone = scene.add(stonework({0.3, 0.26, 0.21}, plan.bay / 5, plinth_top / 2))};
  addBand(scene, plan, {0, plinth_top, 0.05}, fabric.stone);
  addPiers(scene, plan, {plinth_top, eaves_foot, timber_proud}, fabric.oak);
  for (const double top : {ground_top, ground_top + storey, eaves_foot}) {
    addBand(scene, plan, {top - plate, top, 0.04}, fabric.oak);
    addBand(scene, plan, {top - 0.19, top - 0.12, 0.08}, fabric.oak);
  }
  for (const Bay& bay : plan.bays()) {
    addGroundBay(scene, bay, fabric, random);
    for (const double foot : {ground_top, ground_top + storey}) {
      addUpperBay(scene, bay.frame, foot, fabric, random);
    }
  }
  addRoof(scene, fabric, random);
}

}  // namespace
}  // namespace timber_frame

BoxBuilding timberFrameHouse() {
  return {"timber-frame", timber_frame::plan, timber_frame::build};
}

}  // namespace mullion::synthetic
