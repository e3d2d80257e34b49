#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/input_files.h"
#include "core/elements/elements.h"
#include "core/grammar/style.h"
#include "core/scenery/scenery.h"
#include "document/layout.h"
#include "document/marks.h"
#include "document/tower.h"
#include "document/tracing.h"

namespace mullion::inline document {

struct Photo {
  std::string name;
  /// Absolute here; relative to the project in its file.
  std::filesystem::path path;
  std::string sha256;
  /// An index of the document's lenses, which has the upright photo's size.
  std::size_t lens = 0;
  std::optional<Pose> pose;
  /// Of its marks in the last solve, or else of its matched points.
  std::optional<double> rms_px;
  bool colour_key = false;
  /// What stands in front of the building, from (0, 0) at the top left to (1, 1).
  std::vector<Ring> hidden;
};

/// How a building's mesh was read.
struct MeshOrigin {
  double metres_per_unit = 1;
  bool is_z_up = false;

  bool operator==(const MeshOrigin&) const = default;
};

struct Building {
  std::string name;
  Massing massing;
  /// Applied to the placed blocks. Marks and layouts keep to the building as it was measured.
  Vec3 stretch = Vec3::Ones();
  std::vector<Mark> marks;
  Facades facades;
  StyleOptions style_options;
  std::optional<Style> style;
  /// If the style was captured from this building: the SHA-256 of its rules as they were induced,
  /// which tells whether they have been edited since. Empty for a pasted style.
  std::string induced_rules;
  bool hidden = false;
  std::optional<MeshOrigin> mesh_origin;
  /// The walls that no photo showed when the blocks were found, as `main/back`.
  std::vector<std::string> guessed_faces;
  /// If it was found from the air: the footprint and rewrites that its blocks were made from.
  std::optional<Tower> tower;
  /// If it is a hall or a curved facade from one photo.
  std::optional<Tracing> tracing;
  /// The mesh or the CGA that it was read from, with their side files.
  InputFiles originals;

  /// Whether it stands where the photos show it.
  bool isPhotographed() const { return !marks.empty() || tower || tracing; }
};

/// How the project lies in the frame that its cameras were imported in.
struct Datum {
  /// The project's origin in that frame.
  Vec3 origin = Vec3::Zero();
  /// The latitude and longitude of that frame's origin, if its x runs east and its y north.
  std::optional<Vec2> place_degrees;
  /// Nothing has said yet at what height the ground is.
  bool is_ground_open = false;
  /// That the footprints came in, as `EPSG:3067`, if it is a projected one in true metres.
  std::string reference_system;

  bool operator==(const Datum&) const = default;
};

/// A project. Its heavy parts are immutable and shared, so it is cheap to copy.
struct Document {
  /// Whose photos these are, and who made the marks.
  std::string credit;
  std::vector<SurveyLens> lenses;
  std::vector<Photo> photos;
  std::vector<Building> buildings;
  Scenery scenery;
  Ties ties;
  /// What the scale was estimated from; empty once a known length has set it.
  std::string scale_basis;
  Datum datum;
  /// The cameras and footprints that it was made from.
  InputFiles originals;
};

/// Its photos, and its own and its buildings' originals.
InputFiles inputsOf(const Document& document);

/// The index of the one building with marks.
std::optional<std::size_t> markedIndex(const Document& document);
/// Of the building that the photos show: the last that was traced or found from the air, else the
/// marked one.
std::optional<std::size_t> photographedIndex(const Document& document);

/// The building's blocks as they are to be dressed: placed and stretched, less the hidden ones.
std::vector<Solid> solidsOf(const Building& building, bool hidden_too = false);

/// The building in its style; bare if it has none.
Elements elementsOf(const Building& building);

/// Its guessed faces, less those that are gone or that someone has marked since.
std::vector<std::string> guessedFacesOf(const Building& building);

/// Throws Error, naming the place, if any part makes no sense or refers to something unknown.
/// Buildings that are as in `before`, which was sound, are not gone through again.
void validate(const Document& document, const Document* before = nullptr);

}  // namespace mullion::inline document
