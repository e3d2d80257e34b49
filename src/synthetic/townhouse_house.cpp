#include <algorithm>
#include <cmath>

#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/townhouse.h"
#include "synthetic/townhouse_parts.h"

namespace mullion::synthetic::townhouse {
namespace {

constexpr double reveal_depth = 0.25;

struct Palette {
  MaterialId brick;
  MaterialId base;
  MaterialId stone;
  MaterialId slate;
  MaterialId lead;
  MaterialId terracotta;
};

std::vector<Vec2> closedFootprint() {
  std::vector<Vec2> path = footprint();
  path.push_back(path.front());
  return path;
}

void addSillAndLintel(Scene& scene, const Frame& wall, const Box2& opening, MaterialId stone) {
  // Both reach this far into the opening, to cover the brick of the reveal.
  constexpr double hair = 0.002;
  const double left = opening.min().x();
  const double right = opening.max().x();
  const double bottom = opening.min().y();
  const double top = opening.max().y();
  addBox(
      scene, wall,
      rectangle(left - sill_overhang, bottom - sill_height, right + sill_overhang, bottom + hair),
      -reveal_depth, 0.08, stone);
  const auto add_wedge = [&](double from, double to, double splay, double height, double front) {
    addPrism(scene, wall,
             {{from, top - hair},
              {to, top - hair},
              {to + splay, top + height},
              {from - splay, top + height}},
             -reveal_depth, front, stone);
  };
  const double middle = opening.center().x();
  add_wedge(left - 0.03, right + 0.03, lintel_overhang - 0.03, lintel_height, 0.015);
  add_wedge(middle - 0.075, middle + 0.075, 0.04, lintel_height + 0.04, 0.055);
}

/// Pilasters, an entablature and a pediment, and the step.
void addDoorSurround(Scene& scene, const Frame& wall, const Box2& opening, const Palette& palette) {
  const double middle = opening.center().x();
  const auto add_block = [&](double centre, double width, double bottom, double top, double front) {
    addBox(scene, wall, rectangle(centre - width / 2, bottom, centre + width / 2, top),
           -reveal_depth, front, palette.stone);
  };
  constexpr double pilaster = 0.28;
  for (const double side : {-1.0, 1.0}) {
    const double centre = middle + side * (door_width + pilaster - 0.004) / 2;
    add_block(centre, pilaster, 0, door_top, 0.14);
    add_block(centre, pilaster + 0.07, 0, 0.42, 0.18);
    add_block(centre, pilaster + 0.04, door_top - 0.2, door_top - 0.16, 0.16);
    add_block(centre, pilaster + 0.08, door_top - 0.1, door_top - 0.004, 0.19);
  }
  constexpr double frieze_top = door_top + 0.3;
  constexpr double shelf_top = frieze_top + 0.09;
  constexpr double half = door_surround_width / 2;
  constexpr double rake = 0.11;
  add_block(middle, door_width + 2 * pilaster, door_top - 0.002, frieze_top, 0.15);
  add_block(middle, door_surround_width, frieze_top, shelf_top, 0.3);
  const Vec2 apex(middle, door_surround_top);
  const Vec2 under_apex(middle, door_surround_top - rake);
  addPrism(scene, wall, {{middle - half, shelf_top}, {middle + half, shelf_top}, under_apex}, 0,
           0.13, palette.stone);
  for (const double side : {-1.0, 1.0}) {
    addPrism(scene, wall,
             {{middle + side * half, shelf_top},
              apex,
              under_apex,
              {middle + side * (half - 2 * rake), shelf_top}},
             0, 0.3, palette.stone);
  }
  addBox(scene, wall, rectangle(middle - half, -0.05, middle + half, door_bottom + 0.002),
         -reveal_depth, 0.75, palette.base);
}

void addFacade(Scene& scene, const Wall& wall, const Palette& palette, Random& random) {
  std::vector<Box2> openings = wall.windows;
  openings.insert(openings.end(), wall.doors.begin(), wall.doors.end());
  addWall(scene, wall.frame, rectangle(0, 0, wall.width, eaves_height), openings, reveal_depth,
          palette.brick);
  for (const Box2& window : wall.windows) {
    const Storey& storey = *std::ranges::find(storeys, window.min().y(), &Storey::window_bottom);
    addSashWindow(scene, wall.frame, window, window_recess, storey.pane_rows, random);
    addSillAndLintel(scene, wall.frame, window, palette.stone);
  }
  for (const Box2& door : wall.doors) {
    addPanelledDoor(scene, wall.frame, door, window_recess, {0.012, 0.04, 0.075});
    addDoorSurround(scene, wall.frame, door, palette);
  }
}

void addBands(Scene& scene, const Palette& palette) {
  // The base stops at the door's pilasters.
  std::vector<Vec2> base_path = closedFootprint();
  base_path.front() = {(main_width + door_width) / 2 + 0.1, 0};
  base_path.emplace_back((main_width - door_width) / 2 - 0.1, 0);
  addMoulding(scene, base_path,
              {{base_projection, -0.05}, {base_projection, base_top - 0.04}, {0, base_top}},
              palette.base);
  addMoulding(scene, closedFootprint(),
              {{0, string_course_bottom},
               {string_course_projection - 0.03, string_course_bottom},
               {string_course_projection - 0.03, string_course_top - 0.08},
               {string_course_projection, string_course_top - 0.06},
               {string_course_projection, string_course_top - 0.01},
               {0, string_course_top}},
              palette.stone);
}

void addCornice(Scene& scene, const Palette& palette) {
  constexpr double soffit = eaves_height - 0.22;
  addMoulding(scene, closedFootprint(),
              {{0, cornice_bottom},
               {0.04, cornice_bottom},
               {0.04, cornice_bottom + 0.13},
               {0.09, cornice_bottom + 0.19},
               {0.09, soffit},
               {cornice_projection - 0.1, soffit},
               {cornice_projection - 0.1, soffit + 0.1},
               {cornice_projection - 0.06, soffit + 0.11},
               {cornice_projection, eaves_height - 0.04},
               {cornice_projection, eaves_height}},
              palette.stone);
  constexpr double spacing = bay / 5;
  for (const Wall& wall : walls()) {
    for (int bracket = 0; bracket < std::lround(wall.width / spacing); ++bracket) {
      const double x = (bracket + 0.5) * spacing;
      addBox(scene, wall.frame, rectangle(x - 0.075, soffit - 0.14, x + 0.075, soffit + 0.01), 0,
             0.29, palette.stone);
    }
  }
}

void addRoof(Scene& scene, const Palette& palette) {
  constexpr double run = main_depth / 2;
  addMoulding(scene, closedFootprint(), {{cornice_projection, eaves_height}, {-run, ridge_height}},
              palette.slate);
  // Lead rolls cover the ridges and the hips.
  const std::vector<Wall> sides = walls();
  const auto on_hip = [&](std::size_t corner, double outwards, double height) -> Vec3 {
    const Frame& after = sides[corner % sides.size()].frame;
    const Frame& before = sides[(corner + sides.size() - 1) % sides.size()].frame;
    return after.origin + outwards * (before.normal + after.normal) + Vec3(0, 0, height);
  };
  constexpr double radius = 0.07;
  for (std::size_t corner = 0; corner < sides.size(); ++corner) {
    const Vec3 peak = on_hip(corner, -run, ridge_height);
    const Vec3 next_peak = on_hip(corner + 1, -run, ridge_height);
    addTube(scene, {on_hip(corner, cornice_projection - radius, eaves_height + radius / 2), peak},
            radius, radius, palette.lead);
    // Each ridge is met twice, once in each direction.
    if ((next_peak - peak).sum() > radius) {
      addTube(scene, {peak, next_peak}, radius, radius, palette.lead);
    }
  }
}

/// Astride a ridge, with its long side `across` it.
void addChimney(Scene& scene, const Vec2& centre, const Vec2& across, const Palette& palette) {
  const Frame frame = wallFrame(centre, centre + across);
  const auto add_course = [&](double bottom, double top, double proud, MaterialId material) {
    addBox(scene, frame, rectangle(-0.9 - proud, bottom, 0.9 + proud, top), -0.45 - proud,
           0.45 + proud, material);
  };
  add_course(ridge_height - 1.5, chimney_top - 0.1, 0, palette.brick);
  add_course(chimney_top - 0.375, chimney_top - 0.12, 0.045, palette.brick);
  add_course(chimney_top - 0.12, chimney_top, 0.1, palette.base);
  for (const double x : {-0.58, 0.0, 0.58}) {
    const auto at = [&](double height) { return pointIn(frame, x, chimney_top + height, 0); };
    addTube(scene, {at(0), at(0.6)}, 0.16, 0.12, palette.terracotta);
    addTube(scene, {at(0.5), at(0.56)}, 0.15, 0.15, palette.terracotta);
  }
}

}  // namespace

void addHouse(Scene& scene) {
  const Palette palette{.brick = scene.add(brickwork({0.255, 0.08, 0.044})),
                        .base = scene.add(stonework({0.45, 0.41, 0.33}, 0.9, 0.3)),
                        .stone = scene.add(stonework({0.6, 0.53, 0.43}, bay / 2 + 0.07, 100)),
                        .slate = scene.add(slates()),
                        .lead = scene.add(plain({0.19, 0.2, 0.22})),
                        .terracotta = scene.add(plain({0.46, 0.22, 0.11}))};
  Random random(1760);
  for (const Wall& wall : walls()) {
    addFacade(scene, wall, palette, random);
  }
  addBands(scene, palette);
  addCornice(scene, palette);
  addRoof(scene, palette);
  constexpr double ridge_y = main_depth / 2;
  addChimney(scene, {2.5 * bay, ridge_y}, {0, 1}, palette);
  addChimney(scene, {main_width - 2.5 * bay, ridge_y}, {0, 1}, palette);
  addChimney(scene, {main_width - wing_width / 2, main_depth + bay / 2}, {1, 0}, palette);
}

}  // namespace mullion::synthetic::townhouse
