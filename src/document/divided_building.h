#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/massing/faces.h"
#include "document/tile.h"

namespace mullion::inline document {

/// An exposed face that has a layout.
struct DividedFace {
  /// Its pieces leave out a gable's verges.
  Face face;
  /// By the floor's index; a gable or a roof has one, at 0.
  std::map<std::size_t, Tile> tiles;
  std::optional<std::size_t> verge_group;
  double verge_width_m = 0;
  /// How well the photos show it, from 0 to 1.
  double quality = 1;
};

struct DividedFloor {
  std::string name;
  FloorRole role = FloorRole::single;
  double height_m = 0;
};

/// A building's layouts with numbers for their expressions, cut to the faces that are exposed.
struct DividedBuilding {
  std::vector<Solid> solids;
  std::vector<Group> groups;
  std::vector<DividedFloor> storeys;
  std::vector<DividedFace> faces;
  /// The variable wall group that covers most. It is used wherever nothing else is known.
  std::size_t wall_group = 0;
};

/// Throws Error, naming the layout, if a name is unknown or cuts are out of order.
DividedBuilding divide(const Massing& massing, const Facades& facades);

}  // namespace mullion::inline document
