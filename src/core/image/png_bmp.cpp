#include <stb_image.h>
#include <zlib.h>

#include <cstdlib>
#include <limits>
#include <memory>

#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/image/decoders.h"

// stb checks neither a PNG's checksums nor a BMP's length, so those are checked here.

namespace mullion::inline core {
namespace {

using decoders::bigEndian;
using decoders::littleEndian;
using decoders::unsignedBytes;

/// Calls `visit` with each chunk's type, content and stored checksum.
template <typename Visit>
void forEachChunk(std::string_view bytes, const Visit& visit) {
  std::string_view type;
  for (std::size_t offset = 8; type != "IEND";) {
    const std::size_t length = bigEndian(bytes, offset, 4);
    const std::uint32_t checksum = bigEndian(bytes, offset + 8 + length, 4);
    type = bytes.substr(offset + 4, 4);
    visit(type, bytes.substr(offset + 8, length), checksum);
    offset += length + 12;
  }
}

Image decodeByStb(std::string_view bytes) {
  if (bytes.size() > std::numeric_limits<int>::max()) {
    fail("it is larger than 2 GB");
  }
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_memory(unsignedBytes(bytes), static_cast<int>(bytes.size()), &width, &height,
                            nullptr, 4),
      stbi_image_free);
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    fail("it is damaged or of an unusual kind ({})", reason != nullptr ? reason : "no pixels");
  }
  return decoders::overWhite({pixels.get(), width, height, std::size_t{4} * width});
}

/// The oldest kind of BMP header has sides of 16 bits.
bool hasShortSides(std::string_view bmp) {
  return littleEndian(bmp, 14, 4) == 12;
}

}  // namespace

decoders::Header decoders::inspectPng(std::string_view bytes) {
  Header header;
  forEachChunk(bytes, [&](std::string_view type, std::string_view content, std::uint32_t) {
    if (type == "IHDR" && header.width == 0) {
      header.width = bigEndian(content, 0, 4);
      header.height = bigEndian(content, 4, 4);
    } else if (type == "eXIf") {
      header.exif = parseExif(content);
    }
  });
  return header;
}

Image decoders::decodePng(std::string_view bytes) {
  forEachChunk(bytes, [](std::string_view type, std::string_view content, std::uint32_t stored) {
    const bool holds_pixels = type == "IHDR" || type == "PLTE" || type == "IDAT";
    if (holds_pixels && stored != crc32_z(crc32_z(0, unsignedBytes(type), type.size()),
                                          unsignedBytes(content), content.size())) {
      fail("it is damaged: the checksum of its {} chunk is wrong", type);
    }
  });
  return decodeByStb(bytes);
}

decoders::Header decoders::inspectBmp(std::string_view bytes) {
  if (hasShortSides(bytes)) {
    return {littleEndian(bytes, 18, 2), littleEndian(bytes, 20, 2)};
  }
  // A negative height means that the rows run from the top.
  const std::int64_t height = static_cast<std::int32_t>(littleEndian(bytes, 22, 4));
  return {static_cast<std::int32_t>(littleEndian(bytes, 18, 4)), std::abs(height)};
}

Image decoders::decodeBmp(std::string_view bytes) {
  const Header header = inspectBmp(bytes);
  const std::uint32_t compression = hasShortSides(bytes) ? 0 : littleEndian(bytes, 30, 4);
  constexpr std::uint32_t bit_fields = 3;
  if (compression != 0 && compression != bit_fields) {
    fail("it is compressed; save it as PNG");
  }
  const std::int64_t row_bits =
      header.width * littleEndian(bytes, hasShortSides(bytes) ? 24 : 28, 2);
  const std::size_t end = littleEndian(bytes, 10, 4) +
                          (row_bits + 31) / 32 * 4 * (header.height - 1) + (row_bits + 7) / 8;
  if (bytes.size() < end) {
    failCutOff();
  }
  return decodeByStb(bytes);
}

}  // namespace mullion::inline core
