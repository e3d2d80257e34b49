#include "editor/floor_advice.h"

#include "core/elements/derive.h"

namespace mullion::editor {

std::optional<double> heightToNextFloor(const Building& building) {
  // With more floors, the plain wall is shared among them and hardly shows.
  constexpr int most_floors = 3;
  constexpr double step_m = 0.1;
  constexpr int most_steps = 12;
  if (!building.style || building.style->ownSize()) {
    return std::nullopt;
  }
  const auto floors_at = [&](double height_m) {
    const Block box{.name = "main", .size = {1.0, 1.0, height_m}};
    return derive(placeBlocks(Massing{.blocks = {box}}), *building.style).floors();
  };
  try {
    Box3 walls;
    for (const Solid& solid : solidsOf(building)) {
      walls.extend(hasFloors(solid) ? solid.bounds() : Box3());
    }
    const int floors = walls.isEmpty() ? 0 : floors_at(walls.sizes().z());
    for (int step = 1; floors > 0 && floors <= most_floors && step <= most_steps; ++step) {
      if (floors_at(walls.sizes().z() + step * step_m) > floors) {
        return step * step_m;
      }
    }
  } catch (const Error&) {
    return std::nullopt;  // The 3D view tells of rules that fail.
  }
  return std::nullopt;
}

}  // namespace mullion::editor
