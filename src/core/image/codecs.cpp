#include "core/image/codecs.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <utility>

#include "core/base/error.h"
#include "core/image/decoders.h"

namespace mullion::inline core {
namespace {

using namespace std::string_view_literals;
using decoders::Header;

/// Above any camera's 200 megapixels, and a gigabyte while it is decoded.
constexpr std::int64_t max_pixels = 260'000'000;
/// OpenCV cannot warp a longer one.
constexpr std::int64_t longest_side = 32'766;

struct Format {
  std::string_view name;
  Header (*inspect)(std::string_view bytes);
  Image (*decode)(std::string_view bytes, int least_long_side);
};

template <Image (*Decode)(std::string_view)>
Image atFullSize(std::string_view bytes, int /*least_long_side*/) {
  return Decode(bytes);
}

Format recognise(std::string_view bytes) {
  const auto has = [&](std::size_t offset, std::string_view signature) {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(signature);
  };
  constexpr std::array heif_brands = {"heic", "heix", "heim", "heis",
                                      "hevc", "hevx", "mif1", "msf1"};
  if (has(0, "\xff\xd8\xff")) {
    return {"JPEG", decoders::inspectJpeg, decoders::decodeJpeg};
  }
  if (has(0, "\x89PNG\r\n\x1a\n")) {
    return {"PNG", decoders::inspectPng, atFullSize<decoders::decodePng>};
  }
  if (has(0, "II*\0"sv) || has(0, "MM\0*"sv) || has(0, "II+\0"sv) || has(0, "MM\0+"sv)) {
    return {"TIFF", decoders::inspectTiff, atFullSize<decoders::decodeTiff>};
  }
  if (has(0, "RIFF") && has(8, "WEBP")) {
    return {"WebP", decoders::inspectWebp, atFullSize<decoders::decodeWebp>};
  }
  if (has(4, "ftyp") &&
      std::ranges::any_of(heif_brands, [&](const char* brand) { return has(8, brand); })) {
    return {"HEIC", decoders::inspectHeic, atFullSize<decoders::decodeHeic>};
  }
  if (has(0, "BM") && has(15, "\0\0\0"sv)) {
    return {"BMP", decoders::inspectBmp, atFullSize<decoders::decodeBmp>};
  }
  if (bytes.empty()) {
    fail("the file is empty");
  }
  fail("not a JPEG, PNG, TIFF, WebP, HEIC or BMP picture; convert it to one of these");
}

template <typename Action>
auto reading(const Format& format, const Action& action) {
  return within(fmt::format("cannot be read as {}", format.name), action);
}

Header checkedHeader(const Format& format, std::string_view bytes) {
  Header header = reading(format, [&] { return format.inspect(bytes); });
  if (header.width <= 0 || header.height <= 0) {
    fail("the {} picture has no pixels", format.name);
  }
  if (header.width > max_pixels / header.height) {
    fail("the {} picture is too large: {} x {} pixels; shrink it to {} megapixels or less",
         format.name, header.width, header.height, max_pixels / 1'000'000);
  }
  if (std::max(header.width, header.height) > longest_side) {
    fail("the {} picture is too long: {} x {} pixels; crop or shrink it to {} a side", format.name,
         header.width, header.height, longest_side);
  }
  return header;
}

std::string_view pictureIn(std::string_view bytes) {
  return bytes.starts_with("fspy") ? fspyPartsOf(bytes).picture : bytes;
}

bool swapsSides(int orientation) {
  return orientation >= 5 && orientation <= 8;
}

Image upright(Image stored, int orientation) {
  if (orientation < 2 || orientation > 8) {
    return stored;
  }
  const bool swapped = swapsSides(orientation);
  const bool columns_reversed =
      orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool rows_reversed =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image image = swapped ? Image::black(stored.height, stored.width)
                        : Image::black(stored.width, stored.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const int column = swapped ? y : x;
      const int row = swapped ? x : y;
      std::copy_n(stored.at(columns_reversed ? stored.width - 1 - column : column,
                            rows_reversed ? stored.height - 1 - row : row),
                  3, image.at(x, y));
    }
  }
  return image;
}

}  // namespace

std::optional<int> ImageInfo::quarterTurns() const {
  constexpr std::array orientations{1, 6, 3, 8};
  const auto turns = std::ranges::find(orientations, orientation) - orientations.begin();
  return turns < 4 ? std::optional(static_cast<int>(turns)) : std::nullopt;
}

ImageInfo inspectImage(std::string_view bytes) {
  bytes = pictureIn(bytes);
  const Header header = checkedHeader(recognise(bytes), bytes);
  ImageInfo info{.width = static_cast<int>(header.width),
                 .height = static_cast<int>(header.height),
                 .lens_name = header.exif.lensName(),
                 .orientation = header.exif.orientation >= 2 && header.exif.orientation <= 8
                                    ? header.exif.orientation
                                    : 1,
                 .place_degrees = header.exif.place_degrees};
  if (swapsSides(header.exif.orientation)) {
    std::swap(info.width, info.height);
  }
  info.focal_px = header.exif.focalInPixels(info.width, info.height);
  return info;
}

Image decodeImage(std::string_view bytes, std::optional<int> least_long_side) {
  bytes = pictureIn(bytes);
  const Format format = recognise(bytes);
  const Header header = checkedHeader(format, bytes);
  const int least = least_long_side.value_or(std::numeric_limits<int>::max());
  return upright(reading(format, [&] { return format.decode(bytes, least); }),
                 header.exif.orientation);
}

}  // namespace mullion::inline core
