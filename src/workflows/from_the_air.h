#pragma once

#include <filesystem>
#include <string_view>

#include "workflows/unmarked.h"

// The edits that model a building from aerial views. Footprints and the ground's height are in the
// frame that the cameras came in.

namespace mullion::workflows {

/// `X,Y X,Y ...`. Throws Error, naming the word, if it is not that.
Ring parsePoints(std::string_view text, std::string_view what_one_is);
Ring parseFootprint(std::string_view text);
std::string footprintText(const Document& document, const Lot& lot);

/// The outline of the one polygon in a GeoJSON file. Degrees need a place in the datum.
Ring readFootprint(const std::filesystem::path& path, const Datum& datum);

/// Moves the capture's cameras and its marked building, so that this height becomes the project's
/// 0.
void setGround(Document& document, double ground_m, CaptureId capture = {});

struct FootprintOptions {
  /// Find the rewrites by the paper's two signals alone.
  bool signals_only = false;
  /// The aerial photos; by default the first capture's.
  CaptureId capture;
};

/// Finds the building on a footprint, in the place of one that was found there before.
/// It becomes the last of the document's.
UnmarkedResult withTower(Document document, const Ring& footprint,
                         const FootprintOptions& options = {}, const Progress& progress = {});

/// The same from an outline on a photo, in its pixels. A ground that is not known is found first.
UnmarkedResult withDrawnTower(Document document, std::size_t photo, const Ring& outline_px,
                              const Progress& progress = {});

/// Makes the building's blocks anew. Its layouts, which belong to the old ones, go.
void setTower(Document& document, std::size_t building, const Tower& tower);

/// The sides of a rectangle on the ground, in the order in which they are marked.
constexpr std::array<const char*, 4> site_sides{"front", "right", "back", "left"};
constexpr const char* site_block = "site";
/// The parameter that sets the scale.
constexpr const char* site_width = "site_width";

/// Marks the rectangle's next side in a photo. The first mark adds it, as a hidden block.
void markGroundLine(Document& document, std::size_t photo, const Segment2& stroke, double slack);
void setSiteWidth(Document& document, double width_m, CaptureId capture);
/// The first side that a photo has no mark of; nothing if it has all.
std::optional<std::size_t> nextGroundLine(const Document& document, std::size_t photo);

}  // namespace mullion::workflows
