#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mullion {

enum class UpAxis : std::uint8_t { y, z };

enum class Format : std::uint8_t {
  glb,
  gltf,
  obj,
  dae,
  cityjson,
  cga,
  dxf,
  svg,
  png,
  colmap,
  tiles
};

/// `flat` leaves out all but the boldest relief, and makes each building one part.
enum class Detail : std::uint8_t { full, flat };

/// What a measured drawing shows.
enum class Projection : std::uint8_t { front, right, back, left, roof, plan };

struct ExportOptions {
  /// By default, the name's ending tells it.
  std::optional<Format> format;
  /// For glTF, OBJ and DAE. The other formats have their own.
  UpAxis up = UpAxis::y;
  /// By default flat for 3D Tiles and for over 50 buildings.
  std::optional<Detail> detail;
  /// By default all on one sheet; in a PNG, the front.
  std::optional<Projection> view;
  /// Of an SVG or a PNG: 100 is 1:100.
  double scale = 100;
  /// Only this share of the buildings, from 1 to `parts`. Shares are by place.
  int part = 1;
  int parts = 1;
};

struct ExportReport {
  std::size_t buildings = 0;
  /// Of a PNG.
  std::optional<double> pixels_per_m;
  /// What the format cannot hold, and what was done about it.
  std::vector<std::string> notes;
  /// Every file, with side files such as an OBJ's materials and textures.
  std::vector<std::filesystem::path> written;
};

}  // namespace mullion
