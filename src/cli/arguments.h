#pragma once

#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "mullion/district.h"

namespace mullion::cli {

struct Arguments {
  /// Empty if there is no subcommand.
  std::string command;
  /// The project, the style or the sample's name.
  std::string input;
  std::string output;
  /// The one that the window opens on.
  std::string sample;

  /// The name or id of the one to act on; empty if none is given.
  std::string building;
  /// The project that `capture` adds a building to.
  std::string into;

  bool download = false;
  SolveOptions solve;
  bool finds_layouts = false;
  std::string rules_file;
  std::optional<std::array<double, 3>> box;
  std::optional<Roof> roof;
  std::string onto;
  std::array<double, 3> scale{};
  MeshOptions mesh;
  /// Photos and folders of them.
  std::vector<std::string> photos;
  std::string images;
  CaptureOptions capture;
  AerialOptions aerial;
  /// Its `floors` also do for `stripes`.
  CurvedOptions curved;
  std::string unrolled;
  HallOptions hall;
  RenderOptions render;
  ExportOptions exporting;
  DistrictOptions district;
  /// Each `FILE` or `VALUE,VALUE=FILE`.
  std::vector<std::string> styles;
  /// A flag that was given and means something only with footprints.
  std::string district_flag;
};

/// A call that ends before any work: a wrong one, or one that asked for help.
struct EarlyExit {
  bool is_wrong = false;
  std::string text;
};

std::variant<Arguments, EarlyExit> parseArguments(int count, const char* const* words);

}  // namespace mullion::cli
