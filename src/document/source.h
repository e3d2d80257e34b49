#pragma once

#include <variant>
#include <vector>

#include "document/ids.h"
#include "document/tower.h"
#include "document/tracing.h"

// Where a building's blocks came from. Marks and layouts are kept beside the source, since they
// can refine a building of any source.

namespace mullion::inline document {
namespace source {

/// Drawn, typed or raised on a footprint.
struct Sketch {
  bool operator==(const Sketch&) const = default;
};

/// Found in photos from the ground, or fitted to marks on them.
struct Surveyed {
  /// The walls that no photo showed when the blocks were found.
  std::vector<FaceRef> guessed_faces;

  bool operator==(const Surveyed&) const = default;
};

/// Made from a footprint and the rewrites that were found in aerial photos.
struct Aerial {
  Tower tower;
  std::vector<FaceRef> guessed_faces;

  bool operator==(const Aerial&) const = default;
};

/// A hall or a curved facade, from strokes on one photo.
struct Traced {
  Tracing tracing;

  bool operator==(const Traced&) const = default;
};

/// Read from a mesh file, with this unit and up axis.
struct FromMesh {
  double metres_per_unit = 1;
  bool is_z_up = false;

  bool operator==(const FromMesh&) const = default;
};

}  // namespace source

using Source = std::variant<source::Sketch, source::Surveyed, source::Aerial, source::Traced,
                            source::FromMesh>;

}  // namespace mullion::inline document
