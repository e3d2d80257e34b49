// stb's writer, with a compressor of its own, takes several times as long as zlib.

#include <zlib.h>

#include <algorithm>
#include <functional>

#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/image/decoders.h"

namespace mullion {
namespace {

using namespace std::string_literals;

std::string bigEndianBytes(std::size_t number) {
  return {static_cast<char>(number >> 24U), static_cast<char>(number >> 16U),
          static_cast<char>(number >> 8U), static_cast<char>(number)};
}

std::string chunk(const std::string& typed) {
  return bigEndianBytes(typed.size() - 4) + typed +
         bigEndianBytes(crc32_z(0, decoders::unsignedBytes(typed), typed.size()));
}

/// Each row as its difference from the one above.
std::vector<std::uint8_t> filtered(const Image& image) {
  constexpr std::uint8_t up_filter = 2;
  const std::size_t row_bytes = std::size_t{3} * image.width;
  std::vector<std::uint8_t> rows(image.rgb.size() + image.height, up_filter);
  for (int y = 0; y < image.height; ++y) {
    const std::uint8_t* own = image.at(0, y);
    std::uint8_t* row = &rows[y * (row_bytes + 1) + 1];
    if (y == 0) {
      std::copy_n(own, row_bytes, row);
    } else {
      std::transform(own, own + row_bytes, image.at(0, y - 1), row, std::minus());
    }
  }
  return rows;
}

std::string pngOf(const Image& image, const std::string& more_chunks) {
  constexpr int quick_level = 2;
  const std::vector<std::uint8_t> rows = filtered(image);
  uLongf size = compressBound(rows.size());
  std::string data = "IDAT" + std::string(size, '\0');
  if (image.empty() || compress2(reinterpret_cast<Bytef*>(&data[4]), &size, rows.data(),
                                 rows.size(), quick_level) != Z_OK) {
    fail("a picture of {} x {} pixels cannot be written as PNG", image.width, image.height);
  }
  data.resize(4 + size);
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR" + bigEndianBytes(image.width) + bigEndianBytes(image.height) +
               "\x08\2\0\0\0"s) +
         more_chunks + chunk(data) + chunk("IEND");
}

}  // namespace

std::string encodePng(const Image& image) {
  return pngOf(image, {});
}

std::string encodePng(const Image& image, int pixels_per_paper_m, std::string_view description) {
  const std::string density = bigEndianBytes(pixels_per_paper_m);
  return pngOf(image, chunk("pHYs" + density + density + '\1') +
                          chunk("tEXtDescription\0"s + std::string(description)));
}

}  // namespace mullion
