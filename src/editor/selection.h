#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/massing/model_line.h"

namespace mullion::editor {

/// The one selection, which the tree, the 3D view, the photos and the rules all show.
struct Selection {
  std::optional<std::size_t> building;
  /// Of that building; empty if the whole of it is meant.
  std::string block;
  /// Of that block.
  std::string face;
  /// The line that the next stroke in a photo will mark.
  std::optional<ModelLine> edge;
  /// An index of the building's marks.
  std::optional<std::size_t> mark;
  /// The middle of a cell of the styled building.
  std::optional<Vec3> cell;
  /// The rule whose cells are lit: that of `cell`, or the one under the text's cursor.
  std::string rule;
  /// Of a building that was a mesh: indices of its instances, in order.
  std::vector<std::size_t> pieces;

  bool operator==(const Selection&) const = default;
};

}  // namespace mullion::editor
