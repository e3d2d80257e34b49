#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/image/exif.h"
#include "core/image/image.h"

// What codecs.cpp needs from each file format. Errors give the bare cause.

namespace mullion::inline core::decoders {

struct Header {
  /// Of the picture that the decoder gives, which `exif.orientation` then turns upright.
  std::int64_t width = 0;
  std::int64_t height = 0;
  Exif exif;
};

Header inspectJpeg(std::string_view bytes);
Header inspectPng(std::string_view bytes);
Header inspectBmp(std::string_view bytes);
Header inspectTiff(std::string_view bytes);
Header inspectWebp(std::string_view bytes);
Header inspectHeic(std::string_view bytes);

// These are called only once the header has been read, and its size accepted.
Image decodeJpeg(std::string_view bytes, int least_long_side);
Image decodePng(std::string_view bytes);
Image decodeBmp(std::string_view bytes);
Image decodeTiff(std::string_view bytes);
Image decodeWebp(std::string_view bytes);
Image decodeHeic(std::string_view bytes);

[[noreturn]] void failCutOff();

/// The number in the `size` bytes at `offset`. Fails if the file ends before them.
std::uint32_t bigEndian(std::string_view bytes, std::size_t offset, std::size_t size);
std::uint32_t littleEndian(std::string_view bytes, std::size_t offset, std::size_t size);

inline const std::uint8_t* unsignedBytes(std::string_view bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

struct RgbaView {
  const std::uint8_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  std::size_t row_bytes = 0;
  bool premultiplied = false;
};

Image overWhite(const RgbaView& rgba);

}  // namespace mullion::inline core::decoders
