#include "core/elements/wall_floors.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

constexpr double least_floor_m = 1e-4;

}  // namespace

void spaceWallFloors(std::span<const Slot> slots, std::span<const Placement> levels,
                     const Face& wall, double least_scale, std::vector<Placement>& placements) {
  auto trim = levels.end();
  for (auto level = levels.begin(); level != levels.end(); ++level) {
    trim = slots[level->slot].floating ? level + 1 : trim;
  }
  const double trim_height = trim == levels.end() ? 0 : wall.summit_z - wall.ground_z - trim->start;
  const bool has_trim = wall.crowned && trim_height < wall.size.y();
  const double top = wall.size.y() - (has_trim ? trim_height : 0);
  const double foot = wall.frame.origin.z() - wall.ground_z;

  placements.clear();
  double reached = 0;
  const auto extend = [&](std::size_t slot, double end) {
    if (end > reached + least_floor_m) {
      placements.push_back({slot, reached, end - reached});
      reached = end;
    }
  };
  for (auto level = levels.begin(); level != trim; ++level) {
    const double end = std::min(level->start + level->size - foot, top);
    const double least = std::min(level->size, least_scale * slots[level->slot].size);
    extend(end - reached >= least - least_floor_m ? level->slot : slots.size(), end);
  }
  extend(slots.size(), top);
  // A wall that lies across two levels, and holds neither, takes the one at its middle.
  const auto middle = std::find_if(levels.begin(), trim, [&](const Placement& level) {
    return level.start + level.size > foot + top / 2;
  });
  if (middle != trim && slots[middle->slot].floating &&
      top >= least_scale * slots[middle->slot].size &&
      std::ranges::all_of(placements,
                          [&](const Placement& part) { return part.slot == slots.size(); })) {
    placements = {{middle->slot, 0, top}};
  }
  for (auto level = trim; has_trim && level != levels.end(); ++level) {
    extend(level->slot, reached + level->size);
  }
}

}  // namespace mullion::inline core
