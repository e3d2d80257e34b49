#include "synthetic/joinery.h"

#include <cmath>

#include "synthetic/materials.h"
#include "synthetic/shapes.h"

namespace mullion::synthetic {
namespace {

constexpr double frame_width = 0.06;
constexpr double bar_width = 0.026;

Material whitePaint() {
  return plain({0.8, 0.79, 0.74});
}

void addSash(Scene& scene, const Frame& wall, const Box2& area, int rows, double back, double front,
             MaterialId paint) {
  constexpr int columns = 3;
  constexpr double rail_width = 0.042;
  addBorder(scene, wall, area, rail_width, back, front, paint);
  addGlazingBars(scene, wall, inset(area, rail_width), {columns, rows, bar_width}, back, paint);
}

void addFanlight(Scene& scene, const Frame& wall, const Box2& area, double z, MaterialId paint) {
  constexpr int steps = 18;
  addPanel(scene, wall, area, z, scene.add(glass({0.015, 0.014, 0.012})));
  const auto on_arc = [&](int step, double share) {
    const double angle = radians(180.0 * step / steps);
    return Vec2(area.center().x() + share * area.sizes().x() / 2 * std::cos(angle),
                area.min().y() + share * area.sizes().y() * std::sin(angle));
  };
  for (int step = 0; step < steps; ++step) {
    for (const double share : {0.3, 0.97}) {
      addBar(scene, wall, {on_arc(step, share), on_arc(step + 1, share)}, bar_width, z, z + 0.025,
             paint);
    }
    if (step > 0 && step % 3 == 0) {
      addBar(scene, wall, {on_arc(step, 0.3), on_arc(step, 0.97)}, bar_width, z, z + 0.02, paint);
    }
  }
}

}  // namespace

void addGlazingBars(Scene& scene, const Frame& wall, const Box2& panes, const Lights& lights,
                    double back, MaterialId paint) {
  const auto [columns, rows, width] = lights;
  for (int column = 1; column < columns; ++column) {
    const Box2 line = partOf(panes, 1.0 * column / columns, 0, 1.0 * column / columns, 1);
    addBar(scene, wall, {line.min(), line.max()}, width, back, back + 0.02, paint);
  }
  for (int row = 1; row < rows; ++row) {
    const Box2 line = partOf(panes, 0, 1.0 * row / rows, 1, 1.0 * row / rows);
    addBar(scene, wall, {line.min(), line.max()}, width, back, back + 0.018, paint);
  }
}

void addGlazing(Scene& scene, const Frame& wall, const Box2& area, double z, Random& random) {
  constexpr double hair = 0.002;
  const double room = random.uniform(0.5, 1.5);
  addPanel(scene, wall, area, z, scene.add(glass(room * Rgb(0.012, 0.012, 0.012))));
  if (random.chance(0.5)) {
    const MaterialId cloth = scene.add(curtainedGlass({0.2, 0.185, 0.15}));
    const double drawn = random.uniform(0.16, 0.27);
    addPanel(scene, wall, partOf(area, 0, 0, drawn, 1), z + hair, cloth);
    addPanel(scene, wall, partOf(area, 1 - drawn, 0, 1, 1), z + hair, cloth);
  }
  if (random.chance(0.35)) {
    const double lowered = random.uniform(0.15, 0.45);
    addPanel(scene, wall, partOf(area, 0, 1 - lowered, 1, 1), z + 2 * hair,
             scene.add(glass({0.36, 0.33, 0.27})));
  }
}

void addSashWindow(Scene& scene, const Frame& wall, const Box2& opening, double recess, int rows,
                   Random& random) {
  const MaterialId paint = scene.add(whitePaint());
  const double glass_z = -recess - 0.06;
  addBorder(scene, wall, opening, frame_width, glass_z, -recess, paint);
  addGlazing(scene, wall, opening, glass_z, random);
  const Box2 sashes = inset(opening, frame_width);
  const int upper_rows = rows / 2;
  const double meeting = 1 - 1.0 * upper_rows / rows;
  addSash(scene, wall, partOf(sashes, 0, 0, 1, meeting + 0.01), rows - upper_rows, glass_z,
          glass_z + 0.025, paint);
  addSash(scene, wall, partOf(sashes, 0, meeting - 0.01, 1, 1), upper_rows, glass_z,
          glass_z + 0.045, paint);
}

void addGlassDoors(Scene& scene, const Frame& wall, const Box2& opening, double z,
                   MaterialId metal) {
  const MaterialId steel = scene.add(plain({0.7, 0.7, 0.7}));
  addPanel(scene, wall, opening, z, scene.add(glass({0.035, 0.026, 0.016})));
  for (const double left : {0.0, 0.5}) {
    const Box2 leaf = partOf(opening, left, 0, left + 0.49, 1);
    addBorder(scene, wall, leaf, 0.13, z, z + 0.05, metal);
    addBox(scene, wall, partOf(leaf, 0, 0, 1, 0.13), z, z + 0.045, metal);
    const double handle = 0.405 + 0.32 * left;
    addBox(scene, wall, partOf(opening, handle, 0.3, handle + 0.02, 0.68), z + 0.08, z + 0.12,
           steel);
  }
}

void addPanelledDoor(Scene& scene, const Frame& wall, const Box2& opening, double recess,
                     const Rgb& colour) {
  const MaterialId white = scene.add(whitePaint());
  const MaterialId paint = scene.add(glossPaint(colour));
  const MaterialId beading = scene.add(plain(1.9 * colour));
  const MaterialId brass = scene.add(plain({0.7, 0.48, 0.13}));
  const double z = -recess - 0.05;
  const Box2 inside = inset(opening, frame_width);
  const Box2 leaf = partOf(inside, 0, 0, 1, 0.77);
  addBorder(scene, wall, opening, frame_width, z, -recess, white);
  addBox(scene, wall, partOf(inside, 0, 0.77, 1, 0.8), z, -recess, white);
  addFanlight(scene, wall, partOf(inside, 0, 0.8, 1, 1), z, white);
  addPanel(scene, wall, leaf, z, paint);
  for (const double left : {0.11, 0.56}) {
    for (const auto& [bottom, top] : {std::pair(0.09, 0.36), {0.46, 0.76}, {0.81, 0.94}}) {
      const Box2 panel = partOf(leaf, left, bottom, left + 0.33, top);
      addBorder(scene, wall, panel, 0.025, z, z + 0.02, beading);
      addBox(scene, wall, inset(panel, 0.07), z, z + 0.012, paint);
    }
  }
  addBox(scene, wall, partOf(leaf, 0.39, 0.395, 0.61, 0.425), z, z + 0.01, brass);
  addBorder(scene, wall, partOf(leaf, 0.46, 0.62, 0.54, 0.68), 0.022, z, z + 0.035, brass);
}

}  // namespace mullion::synthetic
