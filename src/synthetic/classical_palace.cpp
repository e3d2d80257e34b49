// A palace of pale ashlar: a rusticated arcade, two orders of pilasters, a cornice and a
// balustrade.

#include <array>

#include "synthetic/box_building.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace palace {
namespace {

constexpr double plinth_top = 0.6;
constexpr double course_height = 0.44;
constexpr int courses = 9;
constexpr double rustic_top = plinth_top + courses * course_height;
constexpr double ground_top = 4.9;
constexpr double storey = 4.4;
constexpr double cornice_foot = ground_top + 2 * storey;
constexpr double cornice_top = cornice_foot + 0.7;
constexpr Plan plan{
    .front_bays = 7, .side_bays = 4, .bay = 3.1, .pier = 0.7, .height = cornice_top + 1.4};

constexpr double arch_radius = 0.75;
constexpr int courses_below_arch = 6;
constexpr double springing = plinth_top + courses_below_arch * course_height;
/// Half the width of the channels between rusticated blocks, and their depth.
constexpr double channel = 0.03;
constexpr double boss = 0.05;
constexpr double reveal = 0.2;

struct Stones {
  MaterialId ashlar;
  MaterialId dressed;
  MaterialId rustic;
  /// In channels and behind balusters, where no rain washes it.
  MaterialId sooty;
};

/// Voussoirs that reach from the arch to the piers and the band above.
void addArch(Scene& scene, const Frame& wall, const Stones& stones) {
  constexpr double half = plan.halfSpan();
  constexpr double rise = rustic_top - springing;
  const std::array<Vec2, 7> joints = {{{half, 0},
                                       {half, rise / 3},
                                       {half, 2 * rise / 3},
                                       {half, rise},
                                       {0.55 * half, rise},
                                       {0.18 * half, rise},
                                       {-0.18 * half, rise}}};
  for (const double side : {-1.0, 1.0}) {
    const auto at = [&](const Vec2& offset) {
      return Vec2(side * offset.x(), springing + offset.y());
    };
    for (std::size_t index = 1; index < joints.size(); ++index) {
      const Vec2& from = joints[index - 1];
      const Vec2& to = joints[index];
      const Vec2 inner_from = arch_radius * from.normalized();
      const Vec2 inner_to = arch_radius * to.normalized();
      addPrism(scene, wall, {at(inner_from), at(from), at(to), at(inner_to)}, -0.08, 0.002,
               stones.sooty);
      const Vec2 gap = channel * (to - from).normalized();
      const Vec2 inner_gap = 0.7 * channel * (inner_to - inner_from).normalized();
      const bool keystone = index + 1 == joints.size();
      addPrism(scene, wall,
               {at(inner_from + inner_gap), at(from + gap), at(to - gap), at(inner_to - inner_gap)},
               0, keystone ? 2.5 * boss : boss, keystone ? stones.dressed : stones.rustic);
    }
  }
}

void addArcadeBay(Scene& scene, const Bay& bay, const Stones& stones, Random& random) {
  const Frame& wall = bay.frame;
  const double sill = bay.entrance ? 0.12 : plinth_top + 2 * course_height;
  const Box2 opening = rectangle(-arch_radius, sill, arch_radius, springing + arch_radius);
  addWall(scene, wall, plan.span(0, ground_top), {opening}, reveal, stones.sooty);
  addArch(scene, wall, stones);
  const auto add_course = [&](double bottom, double top, double joint, double proud) {
    const double end = plan.halfSpan() - joint;
    if (top > sill) {
      addBox(scene, wall, rectangle(-end, bottom, 0.002 - arch_radius, top), -reveal, proud,
             stones.rustic);
      addBox(scene, wall, rectangle(arch_radius - 0.002, bottom, end, top), -reveal, proud,
             stones.rustic);
    } else {
      addBox(scene, wall, rectangle(-end, bottom, end, top), 0, proud, stones.rustic);
    }
  };
  add_course(0, plinth_top - channel, 0, 2 * boss);
  for (int course = 0; course < courses_below_arch; ++course) {
    const double foot = plinth_top + course * course_height;
    add_course(foot + channel, foot + course_height - channel, course % 2 * channel, boss);
  }
  addBox(scene, wall, rectangle(-0.88, sill - 0.12, 0.88, sill + 0.002), -reveal, 0.14,
         stones.dressed);
  if (bay.entrance) {
    addPanelledDoor(scene, wall, opening, 0.08, {0.085, 0.018, 0.012});
  } else {
    addSashWindow(scene, wall, opening, 0.08, 4, random);
  }
}

/// A row of balusters before a wall, filling `area`.
void addBalusters(Scene& scene, const Frame& wall, const Box2& area, int count,
                  const Stones& stones) {
  // Shares of the height, and radii.
  constexpr std::array<std::pair<double, double>, 6> profile = {
      {{0, 0.085}, {0.1, 0.045}, {0.3, 0.1}, {0.55, 0.06}, {0.85, 0.04}, {1, 0.085}}};
  addPanel(scene, wall, area, -0.14, stones.sooty);
  for (int index = 0; index < count; ++index) {
    const double x = area.min().x() + area.sizes().x() * (index + 0.5) / count;
    const auto at = [&](double share) {
      return pointIn(wall, x, area.min().y() + share * area.sizes().y(), -0.03);
    };
    for (std::size_t step = 1; step < profile.size(); ++step) {
      addTube(scene, {at(profile[step - 1].first), at(profile[step].first)},
              profile[step - 1].second, profile[step].second, stones.dressed);
    }
  }
}

/// A window with a balustrade below it, an architrave, and a pediment on consoles.
void addUpperBay(Scene& scene, const Frame& wall, double foot, const Stones& stones,
                 Random& random) {
  const Box2 opening = rectangle(-0.6, foot + 0.8, 0.6, foot + 3);
  const Box2 apron = rectangle(-0.7, foot + 0.12, 0.7, foot + 0.66);
  const double head = opening.max().y();
  const auto add_block = [&](double left, double bottom, double right, double top, double proud) {
    addBox(scene, wall, rectangle(left, bottom, right, top), 0, proud, stones.dressed);
  };
  addWall(scene, wall, plan.span(foot, foot + storey), {opening, apron}, reveal, stones.ashlar);
  addSashWindow(scene, wall, opening, 0.08, 4, random);
  addBalusters(scene, wall, apron, 6, stones);
  addBorder(scene, wall, inset(opening, -0.15), 0.15, 0, 0.06, stones.dressed);
  add_block(-0.9, foot + 0.66, 0.9, foot + 0.78, 0.13);
  add_block(-0.95, head + 0.28, 0.95, head + 0.37, 0.17);
  for (const double side : {-1.0, 1.0}) {
    add_block(0.8 * side - 0.08, foot, 0.8 * side + 0.08, foot + 0.66, 0.08);
    add_block(0.82 * side - 0.06, head - 0.12, 0.82 * side + 0.06, head + 0.28, 0.12);
    addPrism(scene, wall,
             {{0.97 * side, head + 0.37},
              {0.97 * side, head + 0.44},
              {0, head + 0.88},
              {0, head + 0.76},
              {0.85 * side, head + 0.37}},
             0, 0.19, stones.dressed);
  }
}

void addOrder(Scene& scene, double foot, const Stones& stones) {
  const double top = foot + storey - 0.36;
  addPiers(scene, plan, {foot, top, 0}, stones.ashlar);
  addPiers(scene, plan, {foot, top, 0.08}, stones.dressed, -0.11);
  addPiers(scene, plan, {foot, foot + 0.66, 0.11}, stones.dressed, -0.07);
  addPiers(scene, plan, {foot + 0.66, foot + 0.78, 0.14}, stones.dressed, -0.03);
  addPiers(scene, plan, {top - 0.4, top - 0.35, 0.11}, stones.dressed, -0.08);
  addPiers(scene, plan, {top - 0.2, top - 0.1, 0.12}, stones.dressed, -0.06);
  addPiers(scene, plan, {top - 0.1, top, 0.16}, stones.dressed, -0.02);
}

void addStringCourse(Scene& scene, double top, const Stones& stones) {
  addBand(scene, plan, {top - 0.36, top - 0.12, 0.09}, stones.dressed);
  addBand(scene, plan, {top - 0.12, top, 0.15}, stones.dressed);
}

void addCrown(Scene& scene, const Stones& stones) {
  constexpr double rail = plan.height - 0.2;
  addMoulding(scene, plan.outline(),
              {{0.08, cornice_foot},
               {0.08, cornice_foot + 0.3},
               {0.24, cornice_foot + 0.3},
               {0.24, cornice_foot + 0.44},
               {0.33, cornice_foot + 0.47},
               {0.33, cornice_foot + 0.56},
               {0.42, cornice_top - 0.05},
               {0.42, cornice_top},
               {0, cornice_top}},
              stones.dressed);
  addBand(scene, plan, {cornice_top, cornice_top + 0.42, 0.02}, stones.dressed);
  addBand(scene, plan, {rail, plan.height, 0.06}, stones.dressed);
  addPiers(scene, plan, {cornice_top, rail, 0.04}, stones.dressed);
  for (const Bay& bay : plan.bays()) {
    addBalusters(scene, bay.frame, plan.span(cornice_top + 0.42, rail), 8, stones);
    for (int dentil = -5; dentil < 5; ++dentil) {
      const double x = (dentil + 0.5) * plan.bay / 10;
      addBox(scene, bay.frame,
             rectangle(x - 0.085, cornice_foot + 0.1, x + 0.085, cornice_foot + 0.3), 0, 0.2,
             stones.dressed);
    }
  }
}

void build(Scene& scene, Random& random) {
  const Stones stones{
      .ashlar = scene.add(stonework({0.46, 0.405, 0.315}, plan.bay / 3, storey / 11)),
      .dressed = scene.add(mottled({0.59, 0.545, 0.46}, 0.12)),
      .rustic = scene.add(mottled({0.47, 0.42, 0.335}, 0.2)),
      .sooty = scene.add(mottled({0.2, 0.17, 0.13}, 0.2))};
  addPiers(scene, plan, {0, ground_top, 0}, stones.sooty);
  addPiers(scene, plan, {0, plinth_top - channel, 2 * boss}, stones.rustic);
  for (int course = 0; course < courses; ++course) {
    const double foot = plinth_top + course * course_height;
    addPiers(scene, plan, {foot + channel, foot + course_height - channel, boss}, stones.rustic);
  }
  addStringCourse(scene, ground_top, stones);
  for (const Bay& bay : plan.bays()) {
    addArcadeBay(scene, bay, stones, random);
  }
  for (const double foot : {ground_top, ground_top + storey}) {
    addOrder(scene, foot, stones);
    addStringCourse(scene, foot + storey, stones);
    for (const Bay& bay : plan.bays()) {
      addUpperBay(scene, bay.frame, foot, stones, random);
    }
  }
  addCrown(scene, stones);
}

}  // namespace
}  // namespace palace

BoxBuilding classicalPalace() {
  return {"classical", palace::plan, palace::build};
}

}  // namespace mullion::synthetic
