#include "core/image/decoders.h"

#include <algorithm>

#include "core/base/error.h"

namespace mullion::inline core::decoders {

void failCutOff() {
  fail("it is cut off; copy it again from its source");
}

std::uint32_t bigEndian(std::string_view bytes, std::size_t offset, std::size_t size) {
  if (offset + size > bytes.size()) {
    failCutOff();
  }
  std::uint32_t value = 0;
  for (const char byte : bytes.substr(offset, size)) {
    value = (value << 8U) | static_cast<std::uint8_t>(byte);
  }
  return value;
}

std::uint32_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t size) {
  std::uint32_t value = 0;
  for (std::size_t index = 0; index < size; ++index) {
    value |= bigEndian(bytes, offset + index, 1) << (8 * index);
  }
  return value;
}

Image overWhite(const RgbaView& rgba) {
  Image image = Image::black(rgba.width, rgba.height);
  for (int y = 0; y < rgba.height; ++y) {
    const std::uint8_t* from = rgba.pixels + y * rgba.row_bytes;
    std::uint8_t* to = image.at(0, y);
    for (int x = 0; x < rgba.width; ++x, from += 4, to += 3) {
      const int alpha = from[3];
      for (int channel = 0; channel < 3; ++channel) {
        const int own = rgba.premultiplied ? from[channel] : (from[channel] * alpha + 127) / 255;
        to[channel] = std::min(own + 255 - alpha, 255);
      }
    }
  }
  return image;
}

}  // namespace mullion::inline core::decoders
