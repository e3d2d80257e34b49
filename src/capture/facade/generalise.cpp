#include "capture/facade/generalise.h"

#include <algorithm>

namespace mullion {
namespace {

void removeDoors(Tile& tile, const std::vector<Group>& groups) {
  if (tile.group && groups[*tile.group].kind == CellKind::door) {
    tile.group.reset();
  }
  for (Tile& part : tile.parts) {
    removeDoors(part, groups);
  }
}

/// Makes sure that some floor repeats: the top one, or a ground floor without its doors.
void ensureRepeatingFloor(DividedBuilding& building) {
  std::vector<Storey>& storeys = building.storeys;
  const auto top =
      std::ranges::find(storeys.rbegin(), storeys.rend(), FloorRole::single, &Storey::role);
  if (top == storeys.rend() ||
      std::ranges::count(storeys, FloorRole::repeating, &Storey::role) > 0) {
    return;
  }
  if (std::ranges::count(storeys, FloorRole::single, &Storey::role) > 1) {
    top->role = FloorRole::repeating;
    return;
  }
  const std::size_t ground = storeys.rend() - top - 1;
  storeys.insert(top.base(), {"upper", FloorRole::repeating, top->height_m});
  for (DividedFace& face : building.faces) {
    if (face.face.surface != Surface::side) {
      continue;
    }
    std::map<std::size_t, Tile> tiles;
    for (const auto& [floor, tile] : face.tiles) {
      tiles[floor > ground ? floor + 1 : floor] = tile;
      if (floor == ground) {
        removeDoors(tiles[ground + 1] = tile, building.groups);
      }
    }
    face.tiles = std::move(tiles);
  }
}

/// If each floor that has a door is laid out on no other wall, those walls get a twin without it.
void ensureWallWithoutDoor(DividedBuilding& building) {
  const std::vector<DividedFace> faces = building.faces;
  for (DividedFace twin : faces) {
    const bool is_needed = std::ranges::any_of(twin.tiles, [&](const auto& floor) {
      return holds(floor.second, CellKind::door, building.groups) &&
             std::ranges::none_of(faces, [&](const DividedFace& other) {
               return other.face.surface == twin.face.surface &&
                      other.tiles.contains(floor.first) && !hasDoor(other, building.groups);
             });
    });
    if (is_needed) {
      for (auto& [floor, tile] : twin.tiles) {
        removeDoors(tile, building.groups);
      }
      // Looking the other way, it is never taken for the captured wall itself.
      twin.face.facing = static_cast<Facing>((static_cast<int>(twin.face.facing) + 2) % 4);
      building.faces.push_back(std::move(twin));
    }
  }
}

}  // namespace

DividedBuilding generalised(DividedBuilding building) {
  ensureRepeatingFloor(building);
  ensureWallWithoutDoor(building);
  return building;
}

bool hasDoor(const DividedFace& face, const std::vector<Group>& groups) {
  return std::ranges::any_of(
      face.tiles, [&](const auto& floor) { return holds(floor.second, CellKind::door, groups); });
}

}  // namespace mullion
