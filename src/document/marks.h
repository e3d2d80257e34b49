#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/camera.h"
#include "core/massing/model_line.h"

// What a survey stores between solves.
namespace mullion::inline document {

/// A stroke on a photo that says: this line of the model lies here.
struct Mark {
  std::size_t photo = 0;
  ModelLine line;
  /// From (0, 0) at the upright photo's top left corner to (1, 1) at its bottom right.
  Segment2 stroke;
  /// How far off it may be through the hand alone, as a part of the photo's long side. Within that
  /// it counts for less, but is not called wrong.
  double slack = 0;
  /// It was found, not drawn. It fixes dimensions, but moves no camera that ties hold.
  bool is_proposed = false;

  bool operator==(const Mark&) const = default;
};

struct SurveyLens {
  /// Its size is always set; the rest counts only if `solved`.
  Lens lens;
  bool solved = false;
  /// From EXIF.
  std::optional<double> focal_hint_px;
};

/// A point of the scene that was matched in several photos, and so ties their cameras together.
struct Tie {
  struct Sighting {
    std::size_t photo = 0;
    /// As a stroke's end.
    Vec2 at = Vec2::Zero();
  };
  std::vector<Sighting> sightings;
};

/// Null if there are none.
using Ties = std::shared_ptr<const std::vector<Tie>>;

}  // namespace mullion::inline document
