#include "core/image/exif.h"

#include <fmt/core.h>
#include <libexif/exif-data.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace mullion::inline core {
namespace {

constexpr std::string_view exif_signature("Exif\0\0", 6);

/// IFD 1 describes the thumbnail, and is not searched.
const ExifEntry* findEntry(ExifData& data, ExifTag tag) {
  for (const ExifIfd directory : {EXIF_IFD_0, EXIF_IFD_EXIF}) {
    const ExifEntry* entry = exif_content_get_entry(data.ifd[directory], tag);
    if (entry != nullptr && entry->data != nullptr &&
        entry->size >= exif_format_get_size(entry->format)) {
      return entry;
    }
  }
  return nullptr;
}

double number(ExifData& data, ExifTag tag) {
  const ExifEntry* entry = findEntry(data, tag);
  const ExifByteOrder order = exif_data_get_byte_order(&data);
  if (entry != nullptr && entry->format == EXIF_FORMAT_SHORT) {
    return exif_get_short(entry->data, order);
  }
  if (entry != nullptr && entry->format == EXIF_FORMAT_LONG) {
    return exif_get_long(entry->data, order);
  }
  if (entry != nullptr && entry->format == EXIF_FORMAT_RATIONAL) {
    const ExifRational value = exif_get_rational(entry->data, order);
    return value.denominator == 0 ? 0 : static_cast<double>(value.numerator) / value.denominator;
  }
  return 0;
}

int wholeNumber(ExifData& data, ExifTag tag) {
  const double value = number(data, tag);
  return value < 1e9 ? static_cast<int>(value) : 0;
}

std::string text(ExifData& data, ExifTag tag) {
  const ExifEntry* entry = findEntry(data, tag);
  if (entry == nullptr || entry->format != EXIF_FORMAT_ASCII) {
    return {};
  }
  return {entry->data, std::find(entry->data, entry->data + entry->size, 0)};
}

/// The tag before a coordinate's says which side of the globe it is on.
std::optional<double> coordinate(ExifData& data, int tag, char negative_side) {
  const ExifEntry* side =
      exif_content_get_entry(data.ifd[EXIF_IFD_GPS], static_cast<ExifTag>(tag - 1));
  const ExifEntry* entry =
      exif_content_get_entry(data.ifd[EXIF_IFD_GPS], static_cast<ExifTag>(tag));
  if (side == nullptr || side->data == nullptr || side->size == 0 || entry == nullptr ||
      entry->data == nullptr || entry->format != EXIF_FORMAT_RATIONAL || entry->size < 24) {
    return std::nullopt;
  }
  double degrees = 0;
  for (int part = 0; part < 3; ++part) {
    const ExifRational value =
        exif_get_rational(entry->data + 8 * part, exif_data_get_byte_order(&data));
    degrees += value.denominator == 0
                   ? 0
                   : static_cast<double>(value.numerator) / value.denominator / std::pow(60, part);
  }
  return static_cast<char>(side->data[0]) == negative_side ? -degrees : degrees;
}

std::optional<std::array<double, 2>> placeOf(ExifData& data) {
  const std::optional<double> latitude = coordinate(data, EXIF_TAG_GPS_LATITUDE, 'S');
  const std::optional<double> longitude = coordinate(data, EXIF_TAG_GPS_LONGITUDE, 'W');
  // Cameras with no fix write zeros.
  if (!latitude || !longitude || (*latitude == 0 && *longitude == 0)) {
    return std::nullopt;
  }
  return std::array{*latitude, *longitude};
}

double millimetresIn(int unit) {
  switch (unit) {
    case 0:  // Inches are the default.
    case 2:
      return 25.4;
    case 3:
      return 10;
    case 4:
      return 1;
    case 5:
      return 0.001;
    default:
      return 0;
  }
}

/// Single spaces between words, and ASCII only, since EXIF names no encoding.
std::string tidied(std::string_view words) {
  std::string result;
  bool gap = false;
  for (const char letter : words) {
    const bool printable = letter > ' ' && letter <= '~';
    if (printable && gap && !result.empty()) {
      result += ' ';
    }
    if (printable) {
      result += letter;
    }
    gap = !printable;
  }
  return result;
}

}  // namespace

std::optional<double> Exif::focalInPixels(int width, int height) const {
  const double long_side = std::max(width, height);
  // From a fisheye to a long telephoto. Anything else is a mistake in the file.
  const auto plausible = [&](double focal) {
    return focal > 0.15 * long_side && focal < 100 * long_side;
  };
  // The 35 mm equivalent is defined by the diagonal.
  const double by_film = focal_35mm * std::hypot(width, height) / std::hypot(36.0, 24.0);
  if (plausible(by_film)) {
    return by_film;
  }
  if (millimetresIn(sensor_unit) == 0) {
    return std::nullopt;
  }
  const int camera_side = std::max(camera_width, camera_height);
  const double shrinking = camera_side > 0 ? long_side / camera_side : 1;
  const double by_sensor = focal_mm * sensor_resolution / millimetresIn(sensor_unit) * shrinking;
  return plausible(by_sensor) ? std::optional(by_sensor) : std::nullopt;
}

std::string Exif::lensName() const {
  const double focal = focal_mm > 0 ? focal_mm : focal_35mm;
  const std::string length = focal > 0 ? fmt::format("{:.4g} mm", focal) : "";
  // Many models repeat the make.
  const std::string maker = model.starts_with(tidied(make)) ? "" : make;
  return tidied(fmt::format("{} {} {}", maker, model, length));
}

Exif parseExif(std::string_view block) {
  const std::unique_ptr<ExifData, decltype(&exif_data_unref)> data(exif_data_new(),
                                                                   exif_data_unref);
  if (!data || block.empty()) {
    return {};
  }
  std::string whole(block.starts_with(exif_signature) ? "" : exif_signature);
  whole += block;
  // Otherwise libexif invents the fields that the standard requires.
  exif_data_unset_option(data.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
  exif_data_load_data(data.get(), reinterpret_cast<const unsigned char*>(whole.data()),
                      whole.size());
  return {.orientation = wholeNumber(*data, EXIF_TAG_ORIENTATION),
          .make = text(*data, EXIF_TAG_MAKE),
          .model = text(*data, EXIF_TAG_MODEL),
          .focal_mm = number(*data, EXIF_TAG_FOCAL_LENGTH),
          .focal_35mm = number(*data, EXIF_TAG_FOCAL_LENGTH_IN_35MM_FILM),
          .sensor_resolution = number(*data, EXIF_TAG_FOCAL_PLANE_X_RESOLUTION),
          .sensor_unit = wholeNumber(*data, EXIF_TAG_FOCAL_PLANE_RESOLUTION_UNIT),
          .camera_width = wholeNumber(*data, EXIF_TAG_PIXEL_X_DIMENSION),
          .camera_height = wholeNumber(*data, EXIF_TAG_PIXEL_Y_DIMENSION),
          .place_degrees = placeOf(*data)};
}

}  // namespace mullion::inline core
