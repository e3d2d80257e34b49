#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace mullion::inline core {

/// The EXIF fields that Mullion uses. Zero or empty where the file does not say.
struct Exif {
  int orientation = 0;
  std::string make;
  std::string model;
  double focal_mm = 0;
  double focal_35mm = 0;
  /// The sensor's pixels in each `sensor_unit` (2 inch, 3 cm, 4 mm, 5 µm).
  double sensor_resolution = 0;
  int sensor_unit = 0;
  /// The picture's size when it left the camera.
  int camera_width = 0;
  int camera_height = 0;
  /// Latitude and longitude, by GPS.
  std::optional<std::array<double, 2>> place_degrees;

  /// For a picture of this size. Nothing if the fields are missing or implausible.
  std::optional<double> focalInPixels(int width, int height) const;
  std::string lensName() const;
};

/// Reads a block that starts with a TIFF header, or with "Exif\0\0" and then one. A damaged block
/// gives what could be read: it does not spoil the pixels.
Exif parseExif(std::string_view block);

}  // namespace mullion::inline core
