#include "capture/facade/generalise.h"

#include <algorithm>
#include <limits>

namespace mullion::facade {
namespace {

void moveSideways(Tile& tile, double by_m) {
  tile.box.translate(Vec2(by_m, 0));
  for (Tile& part : tile.parts) {
    moveSideways(part, by_m);
  }
}

/// Puts the nearest column of windows in the middle of where a row has a door, if the piers on
/// either side leave room for it.
bool putWindowAt(Tile& row, std::size_t door, const std::vector<Group>& groups) {
  constexpr double least_pier_m = 0.2;
  const auto is_pier = [&](std::size_t i) {
    return i < row.parts.size() && row.parts[i].isLeaf() && !holdsFeature(row.parts[i], groups);
  };
  const double middle = row.parts[door].box.center().x();
  const auto distance = [&](const Tile& part) {
    return holds(part, CellKind::window, groups) && !holds(part, CellKind::door, groups)
               ? std::abs(part.box.center().x() - middle)
               : std::numeric_limits<double>::infinity();
  };
  Tile window = std::ranges::min(row.parts, {}, distance);
  if (std::isinf(distance(window)) || !is_pier(door - 1) || !is_pier(door + 1)) {
    return false;
  }
  moveSideways(window, middle - window.box.center().x());
  Box2& left = row.parts[door - 1].box;
  Box2& right = row.parts[door + 1].box;
  if (std::min(window.box.min().x() - left.min().x(), right.max().x() - window.box.max().x()) <
      least_pier_m) {
    return false;
  }
  left.max().x() = window.box.min().x();
  right.min().x() = window.box.max().x();
  row.parts[door] = std::move(window);
  return true;
}

/// The group of the largest cell of material on either side of a part.
std::optional<std::size_t> materialBeside(const Tile& tile, std::size_t part,
                                          const std::vector<Group>& groups) {
  std::optional<std::size_t> material;
  double largest = 0;
  for (const std::size_t beside : {part - 1, part + 1}) {
    if (beside < tile.parts.size()) {
      forEachLeaf(tile.parts[beside], [&](const Tile& leaf) {
        if (leaf.group && groups[*leaf.group].sizing == Sizing::variable &&
            leaf.box.volume() > largest) {
          material = leaf.group;
          largest = leaf.box.volume();
        }
      });
    }
  }
  return material;
}

/// A door becomes a window, or else the material beside it, or else plain wall.
void removeDoors(Tile& tile, const std::vector<Group>& groups,
                 std::optional<std::size_t> material = std::nullopt) {
  if (tile.group && groups[*tile.group].kind == CellKind::door) {
    tile.group = material;
  }
  for (std::size_t i = 0; i < tile.parts.size(); ++i) {
    if (holds(tile.parts[i], CellKind::door, groups) &&
        (tile.axis == 1 || !putWindowAt(tile, i, groups))) {
      removeDoors(tile.parts[i], groups,
                  tile.axis == 0 ? materialBeside(tile, i, groups) : material);
    }
  }
}

/// Makes sure that some floor repeats: the top one, or a ground floor without its doors.
void ensureRepeatingFloor(DividedBuilding& building) {
  std::vector<DividedFloor>& storeys = building.storeys;
  const auto top =
      std::ranges::find(storeys.rbegin(), storeys.rend(), FloorRole::single, &DividedFloor::role);
  if (top == storeys.rend() ||
      std::ranges::count(storeys, FloorRole::repeating, &DividedFloor::role) > 0) {
    return;
  }
  if (std::ranges::count(storeys, FloorRole::single, &DividedFloor::role) > 1) {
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
      // The copy faces the other way, so it is never taken for the captured wall itself.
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

}  // namespace mullion::facade
