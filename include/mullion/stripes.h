#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mullion/text.h"

// Stripes, halls and curved facades in one photo. Points are pixels of the upright photo, from its
// top left corner. An option that is not set is found, or assumed.

namespace mullion {

struct StripesOptions {
  Points outline;
  /// The way that the stripes run, anticlockwise from level.
  std::optional<double> direction_degrees;
  /// False if a plant floor or a different top interrupts them.
  std::optional<bool> is_regular;
  std::optional<int> count;
};

struct StripesReport {
  /// One more than the stripes, from the left or the top.
  std::vector<Points> borders;
  /// The indices of the stripes that interrupt the pattern.
  std::vector<int> interruptions;
  double direction_degrees = 0;
  /// These are not set if the stripes do not tell them.
  std::optional<double> focal_px;
  /// Where the stripes' planes meet, as a, b and c of a x + b y + c = 0.
  std::optional<std::array<double, 3>> vanishing_line;
};

/// Throws Error if the outline crosses itself, or holds no repetition that the photo resolves.
StripesReport findStripes(const std::filesystem::path& photo, const StripesOptions& options);

struct HallOptions {
  /// `hip`, `gable`, `gable_and_hip` or `pavilion`.
  std::string form = "hip";
  /// Of a pavilion: 4, 6 or 8.
  int sides = 4;
  /// The front's corners from the top down, each left and then right: the ridge's ends, or the
  /// peak; the gables' feet; and for each tier the eaves' tips, the lintel's top, the wall's foot.
  Points outline;
  /// The tip of the lowest eaves at the far end of the side that shows.
  std::optional<std::array<double, 2>> far_corner;
  /// A point on the top of `ridge`, `roof`, `brackets`, `lintel`, `room`, `platform`, `wall` or
  /// `ground`.
  std::map<std::string, std::array<double, 2>> bands;
  /// On the front's columns. Those of one half are enough.
  Points columns;
  /// Between the corner columns' axes.
  std::optional<double> width_m;
  std::optional<double> depth_m;
  /// Along the top roof's front eaves.
  std::optional<int> tile_rows;
  std::optional<bool> has_corridor;
};

struct HallReport {
  double width_m = 0;
  double depth_m = 0;
  /// How much of the depth rests on usual proportions, from 0 to 1.
  double depth_assumed = 0;
  int tiers = 0;
  /// The x of the front's columns, from its middle.
  std::vector<double> columns_m;
  /// 0 if there is none.
  double corridor_m = 0;
  int tile_rows = 0;
  std::vector<std::string> assumptions;
};

struct CurvedOptions {
  StripesOptions floors;
  std::optional<int> bays;
  std::optional<bool> is_symmetric;
  /// It gives the scale.
  double storey_m = 3.5;
  std::optional<double> depth_m;
  /// 0 flattens it, 1 leaves it as it is, and more bends it further.
  double bend = 1;
};

struct CurvedReport {
  int floors = 0;
  /// 0 if it shows no columns.
  int bays = 0;
  bool is_symmetric = false;
  /// In metres, from left to right. The middle of its chord is the origin, and it faces -y.
  Points plan;
  std::vector<std::string> assumptions;
};

}  // namespace mullion
