#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/grammar/style.h"

// Edits of a style's rules. Those that rearrange the rules print them anew, without comments.

namespace mullion::inline document {

/// One part of the `floors` that dresses a style's sides.
struct FloorEntry {
  /// The rule that it calls.
  std::string name;
  double height_m = 0;
  /// A storey, not a base or a trim. Only those can repeat.
  bool is_storey = false;
  bool repeats = false;
};

/// From the ground up; none if the rules have no `floors`.
std::vector<FloorEntry> floorsOf(const Style& style);
Style withFloorMoved(const Style& style, std::size_t from, std::size_t to);
Style withFloorRepeating(const Style& style, std::size_t floor, bool repeats);
Style withoutFloor(const Style& style, std::size_t floor);

/// Where in a building a cell was derived.
struct CellPlace {
  /// As `main/front`.
  std::string face;
  Surface surface = Surface::side;
  FaceProfile profile;
  /// The line of the `floors` that it is in, 0 if none; which of its parts; and which repetition of
  /// that part, from 0.
  int floors_line = 0;
  std::size_t floor = 0;
  std::size_t repetition = 0;
  /// The rules that led to it, the outermost first.
  std::vector<std::string> rules;
};

/// What travels by clipboard: a style whose start rule dresses a building, one floor, one face, one
/// bay or a roof, or places parts of a mesh.
struct Clipping {
  enum class Kind : std::uint8_t { style, floor, face, part, bay, roof };
  Kind kind = Kind::style;
  Style style;
  /// Of a floor; of a bay, its width.
  double height_m = 0;
  double least_scale = 1;
};

Clipping copyFloor(const Style& style, const CellPlace& place);
Clipping copyFace(const Style& style, const CellPlace& place);
Clipping copyBay(const Style& style, const CellPlace& place);
Clipping copyRoof(const Style& style);

/// `style` with the clipping in the place of that cell's floor, face or kind of bay, or of its
/// roof. The choice is in the rules, so it survives resizing.
Style pasted(const Style& style, const Clipping& clipping, const CellPlace& place);

/// A `.mstyle` with one more file, which says what part it is.
std::string encodeClipping(const Clipping& clipping);
Clipping decodeClipping(std::string bytes);

}  // namespace mullion::inline document
