#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace mullion::perceive {

/// As in training/street_sets.py. Those from `wall` on are of a building.
enum class Label : std::uint8_t {
  sky,
  ground,
  plant,
  vehicle,
  person,
  clutter,
  wall,
  roof,
  window,
  door,
  balcony,
  shop,
  trim
};

inline constexpr std::array<std::string_view, 13> label_names{
    "sky",  "ground", "plant", "vehicle", "person", "clutter", "wall",
    "roof", "window", "door",  "balcony", "shop",   "trim"};

constexpr bool isOfBuilding(Label label) {
  return label >= Label::wall;
}

struct LabelMap {
  int width = 0;
  int height = 0;
  /// Rows from the top.
  std::vector<Label> labels;

  Label at(int x, int y) const { return labels[static_cast<std::size_t>(y) * width + x]; }
};

/// What a network says of a coarse grid of cells that covers a picture.
struct CellProbabilities {
  using Cell = std::array<float, label_names.size()>;

  int columns = 0;
  int rows = 0;
  /// Rows from the top. Each sums to 1.
  std::vector<Cell> cells;
};

}  // namespace mullion::perceive
