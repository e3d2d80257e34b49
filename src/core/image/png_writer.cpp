// stb's writer, with a compressor of its own, takes several times as long as zlib.

#include <zlib.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/image/codecs.h"
#include "core/image/decoders.h"

namespace mullion::inline core {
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

/// Eight bits for each of one channel or three.
struct PngPixels {
  int width = 0;
  int height = 0;
  std::span<const std::uint8_t> bytes;
  std::size_t channels = 3;

  const std::uint8_t* row(int y) const { return &bytes[channels * width * y]; }
};

/// Rows as their differences from the ones above.
std::vector<std::uint8_t> filtered(const PngPixels& image, int first, int count) {
  constexpr std::uint8_t up_filter = 2;
  const std::size_t row_bytes = image.channels * image.width;
  std::vector<std::uint8_t> rows((row_bytes + 1) * count, up_filter);
  for (int y = first; y < first + count; ++y) {
    const std::uint8_t* own = image.row(y);
    std::uint8_t* row = &rows[(y - first) * (row_bytes + 1) + 1];
    if (y == 0) {
      std::copy_n(own, row_bytes, row);
    } else {
      std::transform(own, own + row_bytes, image.row(y - 1), row, std::minus());
    }
  }
  return rows;
}

/// A band of rows at a time, so that a large picture is not copied and can be cancelled.
void appendPixels(std::string& png, const PngPixels& image, const Progress& progress) {
  constexpr int quick_level = 2;
  constexpr int band_pixels = 1 << 20;
  constexpr uInt chunk_bytes = 1 << 18;
  z_stream stream{};
  if (image.bytes.empty() || deflateInit(&stream, quick_level) != Z_OK) {
    fail("a picture of {} x {} pixels cannot be written as PNG", image.width, image.height);
  }
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> closer(&stream, deflateEnd);
  const int band = band_pixels / image.width + 1;
  std::string data(chunk_bytes, '\0');
  for (int first = 0; first < image.height; first += band) {
    report(progress, "Saving the picture", 1.0 * first / image.height);
    std::vector<std::uint8_t> rows = filtered(image, first, std::min(band, image.height - first));
    stream.next_in = rows.data();
    stream.avail_in = static_cast<uInt>(rows.size());
    for (stream.avail_out = 0; stream.avail_out == 0;) {
      stream.next_out = reinterpret_cast<Bytef*>(data.data());
      stream.avail_out = chunk_bytes;
      deflate(&stream, first + band < image.height ? Z_NO_FLUSH : Z_FINISH);
      if (stream.avail_out < chunk_bytes) {
        png += chunk("IDAT" + data.substr(0, chunk_bytes - stream.avail_out));
      }
    }
  }
}

std::string pngOf(const PngPixels& image, const std::string& more_chunks,
                  const Progress& progress) {
  std::string png = "\x89PNG\r\n\x1a\n" +
                    chunk("IHDR" + bigEndianBytes(image.width) + bigEndianBytes(image.height) +
                          (image.channels == 1 ? "\x08\0\0\0\0"s : "\x08\2\0\0\0"s)) +
                    more_chunks;
  appendPixels(png, image, progress);
  png += chunk("IEND");
  return png;
}

}  // namespace

std::string encodePng(const Image& image, const Progress& progress) {
  return pngOf({image.width, image.height, image.rgb}, {}, progress);
}

std::string encodeGreyPng(int width, int height, std::span<const std::uint8_t> values) {
  return pngOf({width, height, values, 1}, {}, {});
}

std::string encodePng(const Image& image, int pixels_per_paper_m, std::string_view description,
                      const Progress& progress) {
  const std::string density = bigEndianBytes(pixels_per_paper_m);
  return pngOf({image.width, image.height, image.rgb},
               chunk("pHYs" + density + density + '\1') +
                   chunk("tEXtDescription\0"s + std::string(description)),
               progress);
}

}  // namespace mullion::inline core
