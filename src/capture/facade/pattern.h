#pragma once

#include <cstddef>
#include <vector>

#include "capture/facade/repeats.h"
#include "document/tile.h"

namespace mullion::facade {

/// One column, or one row, of a tile: its share of each of several aligned tiles.
struct Strip {
  std::vector<Tile> tiles;
  double size_m = 0;
  bool fixed = false;
};

/// Strips, and which of them repeat. Strips that are alike have been given one size.
struct Pattern {
  std::vector<Strip> strips;
  std::vector<Phrase> phrases;

  bool repeats() const;
};

/// The pattern of one tile's parts.
Pattern patternOf(const Tile& tile, const std::vector<Group>& groups);

/// Whether the columns of `rows`, which span one face, stand over each other or clear of each
/// other, so that one pattern can serve them all.
bool areAligned(const std::vector<const Tile*>& rows, const std::vector<Group>& groups);

/// One pattern for aligned rows. Since each floor then repeats in the same way, their windows
/// stay above each other at any width. A face with windows always gets a pair that repeats.
Pattern sharedPatternOf(const std::vector<const Tile*>& rows, const std::vector<Group>& groups);

}  // namespace mullion::facade
