#pragma once

#include <string>
#include <vector>

#include "core/base/input_files.h"
#include "core/elements/elements.h"
#include "document/layout.h"
#include "document/marks.h"
#include "document/source.h"
#include "document/style_binding.h"

namespace mullion::inline document {

struct Building {
  std::string name;
  Massing massing;
  /// Applied to the placed blocks. Marks and layouts keep to the building as it was measured.
  Vec3 stretch = Vec3::Ones();
  Source source;
  /// The photos that show it; none if nothing ties it to any.
  CaptureId capture;
  std::vector<StoredMark> marks;
  Facades facades;
  StyleOptions style_options;
  StyleBinding style;
  bool hidden = false;
  /// The mesh or the CGA that it was read from, with their side files.
  InputFiles originals;
  /// Further sources, which only a hand-written file can name. They are saved again, and not used.
  std::vector<Source> unused_sources;
  BuildingId id;

  /// Null unless it was found from the air.
  const Tower* tower() const;
  /// Null unless it was traced.
  const Tracing* tracing() const;
  /// Whether it stands where the photos show it.
  bool isPhotographed() const {
    return !marks.empty() || tower() != nullptr || tracing() != nullptr;
  }
};

/// The building's blocks as they are to be dressed: placed and stretched, less the hidden ones.
std::vector<Solid> solidsOf(const Building& building, bool hidden_too = false);

/// The building in its style, or bare if it has none. All of it counts as designed; the overload in
/// provenance.h adds what the photos measured.
Elements elementsOf(const Building& building);

/// The list in its source; null if that kind of source has none.
std::vector<FaceRef>* storedGuessedFaces(Source& source);
const std::vector<FaceRef>* storedGuessedFaces(const Source& source);

/// Its guessed faces, less those that are gone or that someone has marked since.
std::vector<FaceRef> guessedFacesOf(const Building& building);

/// Moves its root blocks.
void translate(Building& building, const Vec3& by);

}  // namespace mullion::inline document
