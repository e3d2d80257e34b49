#pragma once

#include <optional>
#include <string>

#include "document/document.h"

namespace mullion::inline document {

/// A block as it was drawn: a shape on a plane, pulled out of it.
struct Sketch {
  BlockKind kind = BlockKind::box;
  /// The ground, or a face; its x is the block's.
  Frame plane;
  /// A prism's corners; otherwise two opposite corners.
  Ring points;
  double pull_m = 1;
  /// With none, it starts a building.
  std::optional<std::size_t> building;
  /// The block that it stands on or against, and the face that it is attached to, if any.
  std::string parent;
  std::string face;
};

struct NewBlock {
  std::size_t building = 0;
  std::string name;
};

/// Its dimensions become free parameters, for marks to measure.
NewBlock addSketch(Document& document, const Sketch& sketch);

/// Puts a roof on the whole of a block's top, which it then follows.
NewBlock addRoof(Document& document, std::size_t building, const std::string& block,
                 BlockKind kind);

}  // namespace mullion::inline document
