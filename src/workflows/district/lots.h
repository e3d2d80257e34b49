#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "document/document.h"
#include "mullion/district.h"

namespace mullion::district {

/// One feature of a file of footprints.
struct Lot {
  std::size_t feature = 0;
  std::string id;
  /// Each an outline and its holes: as they are written, and once placed, sound and in metres.
  std::vector<Region> parts;

  std::optional<double> height_m;
  std::optional<double> levels;
  std::optional<double> roof_height_m;
  std::optional<double> roof_levels;
  std::string roof_shape;
  bool is_ridge_across = false;
  /// By its kind, it has one floor.
  bool is_shed = false;
  std::string style_value;

  std::string name() const { return id.empty() ? fmt::format("feature {}", feature) : id; }
  Box2 bounds() const;
};

struct Lots {
  std::vector<Lot> lots;
  Datum datum;
  DistrictReport report;

  /// Past a few, only their number is told.
  void warn(const Lot& lot, const std::string& text);
  std::size_t warning_count = 0;
};

bool isGeoJsonName(const std::filesystem::path& path);

/// Throws Error with the file's name and the cause, if the file as a whole is of no use.
Lots readLots(const std::filesystem::path& path, const DistrictOptions& options);

/// Brings the lots from this system, or an empty one's degrees, into metres about their middle, and
/// repairs them. Those that cannot be are skipped.
void placeLots(Lots& lots, const std::string& system_name, bool trusts_order);

}  // namespace mullion::district
