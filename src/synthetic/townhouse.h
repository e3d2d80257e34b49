#pragma once

#include <array>
#include <string>
#include <vector>

#include "synthetic/scene.h"
#include "synthetic/tracer.h"

// A Georgian brick house and the truth about it, in metres. The origin is on the ground at the
// front's left corner. Lengths are those of the brick faces; stonework stands proud of them.
//
//                     wing_back
//                    +---------+
//          wing_side |  wing   |
//             back   |         |
//          +---------+ - - - - + right (in no photo)        y
//     left |       main        |                            |
//          +-------------------+                            +-- x
//                  front

namespace mullion::synthetic::townhouse {

/// Windows' centres are a bay apart, and a bay from each corner.
constexpr double bay = 2.25;
constexpr double main_width = 8 * bay;
constexpr double main_depth = 4 * bay;
/// The wing stands behind the main block, flush with its right side, and is as high.
constexpr double wing_width = main_depth;
constexpr double wing_depth = 3 * bay;

constexpr double base_top = 0.6;
constexpr double base_projection = 0.05;
constexpr double string_course_bottom = 4.125;
constexpr double string_course_top = 4.35;
constexpr double string_course_projection = 0.08;
constexpr double cornice_bottom = 10.35;
constexpr double cornice_projection = 0.45;
/// The cornice's top, from whose outer edge the hipped roof rises.
constexpr double eaves_height = 10.95;
constexpr double ridge_height = 14.7;
constexpr double chimney_top = 16.2;

struct Storey {
  /// Of the windows' openings.
  double window_bottom = 0;
  double window_top = 0;
  int pane_rows = 0;
};
constexpr std::array<Storey, 3> storeys = {
    {{1.275, 3.375, 4}, {5.025, 7.275, 4}, {8.325, 9.75, 3}}};

constexpr double window_width = 1.125;
constexpr double window_recess = 0.1;
/// Sills lie just below their openings and lintels just above; both are wider on each side.
constexpr double sill_height = 0.12;
constexpr double sill_overhang = 0.09;
constexpr double lintel_height = 0.3;
constexpr double lintel_overhang = 0.15;

/// The opening, with its fanlight, above a step in the front's middle bay.
constexpr double door_width = 1.3;
constexpr double door_bottom = 0.15;
constexpr double door_top = 3.075;
constexpr double door_surround_width = 2.2;
constexpr double door_surround_top = 4.05;

struct Wall {
  std::string name;
  /// Its origin is on the ground at its left end, seen from outside. Openings are in this frame.
  Frame frame;
  double width = 0;
  std::vector<Box2> windows;
  std::vector<Box2> doors;
};

/// Counter-clockwise from the origin.
std::vector<Vec2> footprint();
/// One for each side of the footprint, in its order.
std::vector<Wall> walls();
/// Eight photos of 1600 x 1200 through one lens, from the front round by the left to the back.
std::vector<Shot> shots();
/// The house in its garden.
Scene scene();

}  // namespace mullion::synthetic::townhouse
