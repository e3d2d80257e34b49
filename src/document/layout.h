#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/terminal.h"
#include "core/massing/expression.h"

namespace mullion::inline document {

/// Cells that are alike, and stand in for each other. It becomes one terminal.
struct Group {
  std::string name;
  CellKind kind = CellKind::wall;
  Sizing sizing = Sizing::variable;
  /// It looks the same from everywhere, so its colour tells how each photo was exposed.
  bool diffuse = false;
  /// As it was typed. With none, it is estimated from the photos.
  std::optional<Relief> relief;

  bool operator==(const Group&) const = default;
};

/// A part of a face: in a group, or cut into further cells.
struct Cell {
  /// Of a cell with no parts. Empty where nothing is known, which is dressed as plain wall.
  std::string group;
  /// 0 cuts it into columns, 1 into rows.
  int axis = 0;
  /// From the left or the bottom of the block's face, rising. One fewer than the parts.
  std::vector<Expression> cuts;
  std::vector<Cell> parts;
  /// It was found by faint signs, and nobody has confirmed it.
  bool is_doubtful = false;

  bool operator==(const Cell&) const = default;
};

/// A base and a trim keep their height. A `single` floor, such as the ground floor, occurs once.
enum class FloorRole : std::uint8_t { base, single, repeating, trim };
constexpr EnumNames<FloorRole, 4> floor_roles{{"base", "single", "repeating", "trim"}};

struct Floor {
  std::string name;
  /// Above the ground. A floor ends where the next begins, the last at the top of the tallest
  /// block.
  Expression foot;
  /// If not given, as in the papers: of four or more, the first is the base, the second the
  /// ground floor, the last the roof's trim, and the others repeat.
  std::optional<FloorRole> role;

  bool operator==(const Floor&) const = default;
};

/// How one face of a block is divided.
struct Layout {
  std::string block;
  std::string face;
  /// For a wall, by the floor's name. Floors that are left out are dressed from other faces.
  std::map<std::string, Cell> floors;
  /// For a gable or a roof.
  std::optional<Cell> whole;

  /// The trim along a gable's sloping edges.
  struct Verge {
    std::string group;
    Expression width;
    bool operator==(const Verge&) const = default;
  };
  std::optional<Verge> verge;

  bool operator==(const Layout&) const = default;
};

/// All that has been said about a building's faces.
struct Facades {
  std::vector<Group> groups;
  /// From the ground up.
  std::vector<Floor> floors;
  std::vector<Layout> layouts;

  /// As given, or as usual.
  FloorRole roleOf(std::size_t floor) const;
  bool operator==(const Facades&) const = default;
};

/// Which steps of capturing a style are on.
struct StyleOptions {
  /// Replace what differs from its group. What is marked as hidden is replaced in any case.
  bool find_occluders = true;
  bool equalise = true;

  bool operator==(const StyleOptions&) const = default;
};

}  // namespace mullion::inline document
