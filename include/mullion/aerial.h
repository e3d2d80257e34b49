#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mullion/reports.h"
#include "mullion/text.h"

namespace mullion {

/// Places are in metres, in the cameras' frame, whose Z must point up.
struct AerialOptions {
  /// By default a folder `images` in or above that of the cameras.
  std::filesystem::path images;
  /// The corners of the building's outline on the ground, or of the box round it, in order.
  Points footprint;
  /// In their place: GeoJSON with one polygon; in degrees, if the cameras are OpenSfM's.
  std::filesystem::path footprint_file;
  /// By default 0, or what a project has.
  std::optional<double> ground_m;
  /// Find the steps by the geometric and photometric signals alone.
  bool signals_only = false;
};

/// f(l) -> f(a) - f(c) + f(l-a-b) + f(c) - f(b), on one side, for all floors from a height up.
struct RewriteInfo {
  /// `L`, `U` or `pushback`.
  std::string shape;
  double from_m = 0;
  /// From 0, along the floor as the rewrites before have left it.
  int side = 0;
  double a = 0;
  double b = 0;
  double c = 0;
};

/// Floors that are alike.
struct TierInfo {
  double from_m = 0;
  double to_m = 0;
  /// A turtle's walk, as `f(30.0) - f(12.0) ...`, where - turns left and + right.
  std::string contour;
};

/// Heights are above the ground.
struct AerialReport {
  double height_m = 0;
  double storey_m = 0;
  std::vector<TierInfo> tiers;
  std::vector<RewriteInfo> rewrites;
  CaptureReport capture;
};

}  // namespace mullion
