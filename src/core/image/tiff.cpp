#include <tiffio.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdarg>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/image/decoders.h"

namespace mullion::inline core::decoders {
namespace {

/// The file in memory, as libtiff's callbacks see it.
struct Source {
  std::string_view bytes;
  std::uint64_t offset = 0;
  bool read_past_end = false;
  std::string first_error;
};

tmsize_t readSource(thandle_t handle, void* buffer, tmsize_t size) {
  Source& source = *static_cast<Source*>(handle);
  const std::size_t start = std::min<std::uint64_t>(source.offset, source.bytes.size());
  const auto count =
      static_cast<tmsize_t>(source.bytes.copy(static_cast<char*>(buffer), size, start));
  source.offset += count;
  source.read_past_end = source.read_past_end || count < size;
  return count;
}

toff_t seekSource(thandle_t handle, toff_t offset, int whence) {
  Source& source = *static_cast<Source*>(handle);
  if (whence == SEEK_SET) {
    source.offset = offset;
  } else {
    source.offset = offset + (whence == SEEK_CUR ? source.offset : source.bytes.size());
  }
  return source.offset;
}

int keepError(TIFF* /*file*/, void* handle, const char* /*module*/, const char* format,
              va_list arguments) {
  Source& source = *static_cast<Source*>(handle);
  std::array<char, 256> text{};
  if (source.first_error.empty() &&
      std::vsnprintf(text.data(), text.size(), format, arguments) > 0) {
    source.first_error = text.data();
  }
  return 1;  // Handled: libtiff prints nothing.
}

/// A file's first picture.
class Tiff {
 public:
  explicit Tiff(std::string_view bytes) : source_{bytes} {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    constexpr tmsize_t max_buffer_bytes = 2'000'000'000;
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), max_buffer_bytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keepError, &source_);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    file_.reset(TIFFClientOpenExt(
        "picture", "rm", &source_, readSource,
        [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; }, seekSource,
        [](thandle_t) { return 0; },
        [](thandle_t handle) -> toff_t { return static_cast<Source*>(handle)->bytes.size(); },
        nullptr, nullptr, options.get()));
    if (!file_) {
      refuse();
    }
    source_.first_error.clear();  // About fields that libtiff could do without.
  }
  Tiff(const Tiff&) = delete;
  Tiff& operator=(const Tiff&) = delete;

  TIFF* get() const { return file_.get(); }

  template <typename Value>
  Value field(std::uint32_t tag) const {
    Value value{};
    TIFFGetField(get(), tag, &value);
    return value;
  }

  std::string text(std::uint32_t tag) const {
    const char* value = field<const char*>(tag);
    return value != nullptr ? value : "";
  }

  [[noreturn]] void refuse() const {
    if (source_.read_past_end) {
      failCutOff();
    }
    fail("it is damaged ({})", source_.first_error);
  }

 private:
  Source source_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> file_{nullptr, TIFFClose};
};

}  // namespace

Header inspectTiff(std::string_view bytes) {
  const Tiff file(bytes);
  Header header{file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                {.orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION),
                 .make = file.text(TIFFTAG_MAKE),
                 .model = file.text(TIFFTAG_MODEL)}};
  const auto exif_offset = file.field<std::uint64_t>(TIFFTAG_EXIFIFD);
  if (exif_offset != 0 && TIFFReadEXIFDirectory(file.get(), exif_offset) != 0) {
    Exif& exif = header.exif;
    exif.focal_mm = file.field<float>(EXIFTAG_FOCALLENGTH);
    exif.focal_35mm = file.field<std::uint16_t>(EXIFTAG_FOCALLENGTHIN35MMFILM);
    exif.sensor_resolution = file.field<float>(EXIFTAG_FOCALPLANEXRESOLUTION);
    exif.sensor_unit = file.field<std::uint16_t>(EXIFTAG_FOCALPLANERESOLUTIONUNIT);
    exif.camera_width = static_cast<int>(file.field<std::uint32_t>(EXIFTAG_PIXELXDIMENSION));
    exif.camera_height = static_cast<int>(file.field<std::uint32_t>(EXIFTAG_PIXELYDIMENSION));
  }
  return header;
}

Image decodeTiff(std::string_view bytes) {
  const Tiff file(bytes);
  TIFFRGBAImage reader{};
  std::array<char, 1024> reason{};
  if (TIFFRGBAImageBegin(&reader, file.get(), 1, reason.data()) == 0) {
    fail("it is of an unusual kind ({}); save it with 8 or 16 bits a channel", reason.data());
  }
  const std::unique_ptr<TIFFRGBAImage, decltype(&TIFFRGBAImageEnd)> owner(&reader,
                                                                          TIFFRGBAImageEnd);
  // libtiff can mirror but not turn, so it is asked for the pixels as they are stored.
  reader.req_orientation = reader.orientation;
  std::vector<std::uint32_t> pixels(std::size_t{reader.width} * reader.height);
  if (TIFFRGBAImageGet(&reader, pixels.data(), reader.width, reader.height) == 0) {
    file.refuse();
  }
  if constexpr (std::endian::native == std::endian::big) {
    TIFFSwabArrayOfLong(pixels.data(), static_cast<tmsize_t>(pixels.size()));
  }
  // libtiff multiplies colours by a separate alpha, but not greys.
  const bool premultiplied =
      reader.alpha != EXTRASAMPLE_UNASSALPHA || reader.photometric == PHOTOMETRIC_RGB;
  return overWhite({reinterpret_cast<const std::uint8_t*>(pixels.data()),
                    static_cast<int>(reader.width), static_cast<int>(reader.height),
                    std::size_t{4} * reader.width, premultiplied});
}

}  // namespace mullion::inline core::decoders
