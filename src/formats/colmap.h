#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/camera.h"

namespace mullion::formats {

/// A sparse model. Pixels and poses are those of the pictures as they are stored, before any turn
/// that their EXIF asks for.
struct ColmapModel {
  struct Shot {
    /// Relative to the folder of pictures.
    std::string name;
    std::size_t lens = 0;
    Pose pose;
  };
  struct Sighting {
    std::size_t shot = 0;
    Vec2 pixel;
  };
  struct Point {
    Vec3 at;
    std::vector<Sighting> sightings;
  };

  std::vector<Lens> lenses;
  /// By name.
  std::vector<Shot> shots;
  std::vector<Point> points;
  std::vector<std::string> warnings;
};

/// The folder of the model that `path` means: itself, one of its files, or a folder with it in
/// `0`, `sparse` or `sparse/0`.
std::optional<std::filesystem::path> colmapFolderOf(const std::filesystem::path& path);

/// Binary if that is there, else text. Throws Error with the file, the place in it and the cause.
ColmapModel readColmap(const std::filesystem::path& folder);

}  // namespace mullion::formats
