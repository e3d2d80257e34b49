#include <turbojpeg.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <vector>

#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/image/decoders.h"

namespace mullion::inline core {
namespace {

using decoders::bigEndian;
using decoders::unsignedBytes;
using Handle = std::unique_ptr<void, decltype(&tjDestroy)>;

constexpr std::uint32_t end_of_image = 0xd9;
constexpr std::uint32_t start_of_scan = 0xda;
constexpr std::uint32_t exif_segment = 0xe1;

struct Segment {
  std::uint32_t marker = 0;
  std::string_view content;
};

/// The first segment at or after `offset`, which is moved past it. Scan data is skipped.
Segment nextSegment(std::string_view bytes, std::size_t& offset) {
  while (true) {
    offset = std::min(bytes.find('\xff', offset), bytes.size()) + 1;
    const std::uint32_t marker = bigEndian(bytes, offset, 1);
    if (marker == end_of_image) {
      return {marker};
    }
    // Not stuffing, padding, a restart or the start, none of which has a length.
    if (marker > 1 && marker != 0xff && (marker < 0xd0 || marker > 0xd8)) {
      const std::size_t length = std::max(bigEndian(bytes, offset + 1, 2), 2U);
      const std::string_view content = bytes.substr(offset + 3, length - 2);
      offset += 1 + length;
      return {marker, content};
    }
  }
}

bool startsFrame(std::uint32_t marker) {
  return marker >= 0xc0 && marker <= 0xcf && marker != 0xc4 && marker != 0xc8 && marker != 0xcc;
}

/// Whether the library's warning is one that cameras cause in sound pictures.
bool harmless(std::string_view warning) {
  // More than this left over after a scan means that the decoder lost its place.
  constexpr int max_padding_bytes = 16;
  if (warning.find("extraneous bytes") != std::string_view::npos) {
    int count = 0;
    const std::string_view digits = warning.substr(warning.find(": ") + 2);
    std::from_chars(digits.data(), digits.data() + digits.size(), count);
    return count <= max_padding_bytes;
  }
  return warning.starts_with("Invalid SOS parameters") ||
         warning.find("unknown JFIF revision") != std::string_view::npos;
}

void check(const Handle& handle, int status) {
  if (status == 0) {
    return;
  }
  const bool warned = tjGetErrorCode(handle.get()) == TJERR_WARNING;
  const std::string message = tjGetErrorStr2(handle.get());
  if (!warned || !harmless(message)) {
    fail("{}", message);
  }
}

/// The most that both sides can be divided by exactly, so that no pixel shifts.
int reduction(int width, int height, int least_long_side) {
  for (const int divisor : {8, 4, 2}) {
    if (width % divisor == 0 && height % divisor == 0 &&
        std::max(width, height) / divisor >= least_long_side) {
      return divisor;
    }
  }
  return 1;
}

/// JPEG files store inks inverted: 255 is none.
void fillFromInks(Image& image, const std::vector<std::uint8_t>& inks) {
  for (std::size_t pixel = 0; pixel < inks.size() / 4; ++pixel) {
    for (std::size_t channel = 0; channel < 3; ++channel) {
      image.rgb[3 * pixel + channel] =
          (inks[4 * pixel + channel] * inks[4 * pixel + 3] + 127) / 255;
    }
  }
}

struct Layout {
  decoders::Header header;
  std::uint32_t components = 0;
};

/// Walks the segments up to the marker `last`.
Layout readLayout(std::string_view bytes, std::uint32_t last) {
  Layout layout;
  bool has_exif = false;
  std::size_t offset = 2;
  Segment segment;
  while (segment.marker != last && segment.marker != end_of_image) {
    segment = nextSegment(bytes, offset);
    if (segment.marker == exif_segment && segment.content.starts_with("Exif") && !has_exif) {
      layout.header.exif = parseExif(segment.content);
      has_exif = true;
    } else if (startsFrame(segment.marker) && layout.components == 0) {
      layout.header.height = bigEndian(segment.content, 1, 2);
      layout.header.width = bigEndian(segment.content, 3, 2);
      layout.components = bigEndian(segment.content, 5, 1);
    }
  }
  return layout;
}

}  // namespace

decoders::Header decoders::inspectJpeg(std::string_view bytes) {
  return readLayout(bytes, start_of_scan).header;
}

Image decoders::decodeJpeg(std::string_view bytes, int least_long_side) {
  // The library tells only of its first warning, so the file's end is looked for here.
  const Layout layout = readLayout(bytes, end_of_image);
  const int width = static_cast<int>(layout.header.width);
  const int height = static_cast<int>(layout.header.height);
  const int divisor = reduction(width, height, least_long_side);
  Image image = Image::black(width / divisor, height / divisor);
  const Handle handle(tjInitDecompress(), tjDestroy);
  const auto decompress = [&](std::uint8_t* pixels, int format) {
    check(handle, tjDecompress2(handle.get(), unsignedBytes(bytes), bytes.size(), pixels,
                                image.width, 0, image.height, format, TJFLAG_LIMITSCANS));
  };
  if (layout.components == 4) {
    std::vector<std::uint8_t> inks(image.rgb.size() / 3 * 4);
    decompress(inks.data(), TJPF_CMYK);
    fillFromInks(image, inks);
  } else {
    decompress(image.rgb.data(), TJPF_RGB);
  }
  return image;
}

std::string encodeJpeg(const Image& image, int quality) {
  if (image.empty()) {
    fail("a picture with no pixels cannot be written as JPEG");
  }
  // From this quality up, halving the colours' resolution would be the larger loss.
  constexpr int full_colour_quality = 90;
  const int sampling = quality >= full_colour_quality ? TJSAMP_444 : TJSAMP_420;
  const Handle handle(tjInitCompress(), tjDestroy);
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  const int status =
      tjCompress2(handle.get(), image.rgb.data(), image.width, 0, image.height, TJPF_RGB, &buffer,
                  &size, sampling, std::clamp(quality, 1, 100), TJFLAG_ACCURATEDCT);
  const std::unique_ptr<unsigned char, decltype(&tjFree)> owner(buffer, tjFree);
  within("cannot be written as JPEG", [&] { check(handle, status); });
  return {buffer, buffer + size};
}

}  // namespace mullion::inline core
