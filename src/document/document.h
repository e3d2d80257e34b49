#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/scenery/scenery.h"
#include "document/building.h"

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
  CaptureId capture;
  PhotoId id;
};

/// Photos that are solved together, usually of one building. Photos and buildings name their
/// capture. No lens and no tie belongs to two, so solving one never moves another.
struct Capture {
  CaptureId id;
  StoredTies ties;
  /// What the scale was estimated from; empty once a known length has set it.
  std::string scale_basis;
  /// The last solve had no known length, so sizes are only relative.
  bool is_scale_open = false;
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

/// A project. Copies share styles and ties; massings, marks and layouts are copied.
struct Document {
  /// Whose photos these are, and who made the marks.
  std::string credit;
  std::vector<SurveyLens> lenses;
  std::vector<Photo> photos;
  std::vector<Capture> captures;
  std::vector<Building> buildings;
  Scenery scenery;
  Datum datum;
  /// The cameras and footprints that it was made from.
  InputFiles originals;
  /// The highest id that has been given out, so that none is used twice.
  std::uint32_t last_id = 0;
};

/// Its photos, and its own and its buildings' originals.
InputFiles inputsOf(const Document& document);

/// Throws Error if the ids are used up.
std::uint32_t takeId(Document& document);

/// Completes what an edit or a hand-written file left out. Each capture, photo and building with no
/// id, or with that of an earlier one, gets a new id. A photo with no capture joins the first, and
/// a building joins that of the photos that it uses. A sketch that has marks becomes surveyed.
void completeIds(Document& document);

std::optional<std::size_t> indexOf(const Document& document, BuildingId id);
std::optional<std::size_t> indexOf(const Document& document, PhotoId id);

/// For each building of `after`, the one in `before` with its id, or null.
std::vector<const Building*> earlierVersions(const Document& before, const Document& after);

/// Throws Error, naming the place, if any part makes no sense or refers to something unknown.
/// Buildings that are as in `before`, which was sound, are not gone through again.
void validate(const Document& document, const Document* before = nullptr);

}  // namespace mullion::inline document
