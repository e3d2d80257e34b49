#pragma once

#include "formats/colmap.h"

namespace mullion::formats {

struct OpenSfmModel {
  /// It has no points, as the file does not say which shots see them.
  ColmapModel model;
  /// The latitude and longitude of its origin. Its x runs east and its y north.
  std::optional<Vec2> place_degrees;
};

/// `path` itself if it is a `.json`, or the `reconstruction.json` in it or in its `opensfm`.
std::optional<std::filesystem::path> openSfmFileOf(const std::filesystem::path& path);

/// Its largest reconstruction. Throws Error with the file, the place in it and the cause.
OpenSfmModel readOpenSfm(const std::filesystem::path& file);

}  // namespace mullion::formats
