#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/camera.h"
#include "core/massing/model_line.h"
#include "document/ids.h"

// What a survey stores between solves. The document names a photo by its id. A solver is given a
// list of photos, and names one by its index in that list.
namespace mullion::inline document {

/// A stroke on a photo that says: this line of the model lies here.
template <typename PhotoRef>
struct BasicMark {
  PhotoRef photo{};
  ModelLine line;
  /// From (0, 0) at the upright photo's top left corner to (1, 1) at its bottom right.
  Segment2 stroke;
  /// How far off it may be through the hand alone, as a part of the photo's long side. Within that
  /// it counts for less, but is not called wrong.
  double slack = 0;
  /// It was found, not drawn. It fixes dimensions, but moves no camera that ties hold.
  bool is_proposed = false;

  template <typename Other>
  BasicMark<Other> on(Other other) const {
    return {other, line, stroke, slack, is_proposed};
  }
  bool operator==(const BasicMark&) const = default;
};
using StoredMark = BasicMark<PhotoId>;
using Mark = BasicMark<std::size_t>;

struct SurveyLens {
  /// Its size is always set; the rest counts only if `solved`.
  Lens lens;
  bool solved = false;
  /// From EXIF.
  std::optional<double> focal_hint_px;
};

/// A point of the scene that was matched in several photos, and so ties their cameras together.
template <typename PhotoRef>
struct BasicTie {
  struct Sighting {
    PhotoRef photo{};
    /// From (0, 0) at the top left to (1, 1).
    Vec2 at = Vec2::Zero();
  };
  std::vector<Sighting> sightings;
};
using StoredTie = BasicTie<PhotoId>;
using Tie = BasicTie<std::size_t>;

/// Null if there are none.
using StoredTies = std::shared_ptr<const std::vector<StoredTie>>;
using Ties = std::shared_ptr<const std::vector<Tie>>;

}  // namespace mullion::inline document
