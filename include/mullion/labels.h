#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "mullion/error.h"
#include "mullion/progress.h"

namespace mullion {

/// What each pixel of a photo shows.
struct PhotoLabels {
  std::filesystem::path photo;
  /// Of the upright photo.
  int width = 0;
  int height = 0;
  /// Look a class up by its name: later releases may add some.
  std::vector<std::string> classes;
  /// An index of `classes` for each pixel, in rows from the top.
  std::vector<std::uint8_t> pixels;
  /// The name of the pretrained model that was used, or `built-in`.
  std::string model;
  std::vector<std::string> warnings;

  /// As an 8-bit grey PNG. Throws Error if the name does not end in `.png`, or is the photo's.
  void save(const std::filesystem::path& path) const;
};

/// It downloads nothing. Throws Error if the file is no picture.
PhotoLabels segmentPhoto(const std::filesystem::path& path, const Progress& progress = {});

/// A pretrained model that Mullion can use.
struct ModelInfo {
  std::string name;
  std::string description;
  std::string licence;
  /// In `$MULLION_MODELS`, or else in the user's cache.
  std::filesystem::path path;
  std::size_t bytes = 0;
  /// Its file is there, and has the expected hash.
  bool available = false;
};

std::vector<ModelInfo> listModels();
/// Fetches those that are not available. Throws Error if one cannot be had.
void downloadModels(const Progress& progress = {});

}  // namespace mullion
