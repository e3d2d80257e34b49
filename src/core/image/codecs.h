#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/image/image.h"
#include "mullion/progress.h"

// JPEG, PNG, TIFF, WebP, HEIC and BMP, told apart by content. Errors name the cause; the caller
// adds the file's name.

namespace mullion::inline core {

struct ImageInfo {
  /// Of the upright picture.
  int width = 0;
  int height = 0;
  /// From EXIF, in pixels of the upright picture. A hint only.
  std::optional<double> focal_px;
  /// Make, model and focal length from EXIF; empty without. Equal names and sizes mean one lens.
  std::string lens_name;
  /// EXIF's, from 1 to 8: how the stored pixels are turned upright.
  int orientation = 1;
  /// Latitude and longitude, by GPS.
  std::optional<std::array<double, 2>> place_degrees;

  /// Clockwise, from the stored pixels to the upright picture. Nothing if they are mirrored.
  std::optional<int> quarterTurns() const;
};

/// The two parts of an fSpy project, which is read as the photo that it holds.
struct FspyParts {
  std::string_view json;
  std::string_view picture;
};
FspyParts fspyPartsOf(std::string_view bytes);

/// Reads no more than the headers.
ImageInfo inspectImage(std::string_view bytes);

/// The upright picture. With `least_long_side`, the decoder may save time by giving a smaller
/// picture, whose long side is still at least that.
Image decodeImage(std::string_view bytes, std::optional<int> least_long_side = std::nullopt);

std::string encodePng(const Image& image, const Progress& progress = {});
/// With the size that it is to be printed at, and a description in ASCII.
std::string encodePng(const Image& image, int pixels_per_paper_m, std::string_view description,
                      const Progress& progress);
/// One byte for each pixel, in rows from the top.
std::string encodeGreyPng(int width, int height, std::span<const std::uint8_t> values);
std::string encodeJpeg(const Image& image, int quality);

}  // namespace mullion::inline core
