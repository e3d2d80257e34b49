#include "support/picture_files.h"

#include <libheif/heif.h>
#include <stb_image_write.h>
#include <tiffio.h>
#include <turbojpeg.h>
#include <webp/encode.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "support/folders.h"

namespace mullion::test {
namespace {

using namespace std::string_literals;

std::string little(std::uint64_t value, unsigned size) {
  std::string bytes;
  for (unsigned index = 0; index < size; ++index) {
    bytes += static_cast<char>(value >> (8 * index));
  }
  return bytes;
}

std::string big(std::uint64_t value, unsigned size) {
  const std::string bytes = little(value, size);
  return {bytes.rbegin(), bytes.rend()};
}

std::string exifBlock(int orientation, int focal_35mm) {
  const auto entry = [](int tag, int type, int value) {
    return little(tag, 2) + little(type, 2) + little(1, 4) + little(value, 4);
  };
  return "II*\0"s + little(8, 4) + little(2, 2) + entry(0x112, 3, orientation) +
         entry(0x8769, 4, 38) + little(0, 4) + little(1, 2) + entry(0xa405, 3, focal_35mm) +
         little(0, 4);
}

void append(void* text, void* data, int size) {
  static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
}

void check(const heif_error& error) {
  if (error.code != heif_error_Ok) {
    fail("{}", error.message);
  }
}

/// Its bytes for each pixel, in turn.
template <typename Convert>
std::string pixelsOf(const Image& image, const Convert& convert) {
  std::string bytes;
  for (std::size_t i = 0; i < image.rgb.size(); i += 3) {
    bytes += convert(std::string(&image.rgb[i], &image.rgb[i] + 3));
  }
  return bytes;
}

std::string jpegOf(const std::string& pixels, int width, int height, int pixel_format, int flags) {
  tjhandle handle = tjInitCompress();
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  tjCompress2(handle, reinterpret_cast<const unsigned char*>(pixels.data()), width, 0, height,
              pixel_format, &buffer, &size, pixel_format == TJPF_GRAY ? TJSAMP_GRAY : TJSAMP_444,
              100, flags);
  std::string bytes(buffer, buffer + size);
  tjFree(buffer);
  tjDestroy(handle);
  return bytes;
}

std::string pngChunk(const std::string& typed) {
  return big(typed.size() - 4, 4) + typed +
         big(crc32_z(0, reinterpret_cast<const Bytef*>(typed.data()), typed.size()), 4);
}

/// With 16 bits a channel, and alpha.
std::string deepPngOf(const Image& image) {
  std::string rows = pixelsOf(image, [](const std::string& rgb) {
    return std::string{rgb[0], 'a', rgb[1], 'b', rgb[2], 'c', '\xff', '\xff'};
  });
  for (std::size_t y = image.height; y-- > 0;) {
    rows.insert(8 * y * image.width, 1, '\0');
  }
  uLongf size = compressBound(rows.size());
  std::string packed(size, '\0');
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
            reinterpret_cast<const Bytef*>(rows.data()), rows.size(), 1);
  return "\x89PNG\r\n\x1a\n" +
         pngChunk("IHDR" + big(image.width, 4) + big(image.height, 4) + "\x10\6\0\0\0"s) +
         pngChunk("IDAT" + packed.substr(0, size)) + pngChunk("IEND");
}

}  // namespace

Image gradient(int width, int height) {
  Image image = Image::black(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      image.at(x, y)[0] = 255 * x / width;
      image.at(x, y)[1] = 255 * y / height;
      image.at(x, y)[2] = 60;
    }
  }
  return image;
}

double meanDifference(const Image& a, const Image& b) {
  if (a.width != b.width || a.height != b.height) {
    return std::numeric_limits<double>::infinity();
  }
  double sum = 0;
  for (std::size_t index = 0; index < a.rgb.size(); ++index) {
    sum += std::abs(a.rgb[index] - b.rgb[index]);
  }
  return sum / static_cast<double>(a.rgb.size());
}

Image asStored(const Image& upright, int orientation) {
  // The standard names the side of the scene at the first row, then that at the first column.
  constexpr std::array<std::string_view, 8> sides = {"TL", "TR", "BR", "BL",
                                                     "LT", "RT", "RB", "LB"};
  const std::string_view side = sides[orientation >= 1 && orientation <= 8 ? orientation - 1 : 0];
  const bool turned = side[0] == 'L' || side[0] == 'R';
  Image stored = turned ? Image::black(upright.height, upright.width) : upright;
  for (int y = 0; y < upright.height; ++y) {
    for (int x = 0; x < upright.width; ++x) {
      const auto distance_from = [&](char name) {
        const std::array distances = {x, upright.width - 1 - x, y, upright.height - 1 - y};
        return distances[std::string_view("LRTB").find(name)];
      };
      std::copy_n(upright.at(x, y), 3, stored.at(distance_from(side[1]), distance_from(side[0])));
    }
  }
  return stored;
}

std::string jpegFile(const Image& upright, int orientation, int focal_35mm) {
  const std::string exif = "Exif\0\0"s + exifBlock(orientation, focal_35mm);
  return encodeJpeg(asStored(upright, orientation), 95)
      .insert(2, "\xff\xe1" + big(exif.size() + 2, 2) + exif);
}

std::string pngFile(const Image& upright, int orientation, int focal_35mm) {
  constexpr std::size_t header_end = 33;
  return encodePng(asStored(upright, orientation))
      .insert(header_end, pngChunk("eXIf" + exifBlock(orientation, focal_35mm)));
}

std::string webpFile(const Image& upright, int orientation, int focal_35mm) {
  const Image stored = asStored(upright, orientation);
  std::uint8_t* plain = nullptr;
  const std::size_t size = WebPEncodeLosslessRGB(stored.rgb.data(), stored.width, stored.height,
                                                 3 * stored.width, &plain);
  const std::string exif = exifBlock(orientation, focal_35mm);
  constexpr int has_exif = 8;
  const std::string body = "WEBPVP8X" + little(10, 4) + little(has_exif, 4) +
                           little(stored.width - 1, 3) + little(stored.height - 1, 3) +
                           std::string(plain + 12, plain + size) + "EXIF" + little(exif.size(), 4) +
                           exif;
  WebPFree(plain);
  return "RIFF" + little(body.size(), 4) + body;
}

std::string tiffFile(const Image& upright, int orientation, int focal_35mm) {
  Image stored = asStored(upright, orientation);
  const ScratchFolder folder;
  TIFF* file = TIFFOpen((folder / "picture").string().c_str(), "w");
  std::uint64_t exif_offset = 0;
  TIFFCreateEXIFDirectory(file);
  TIFFSetField(file, EXIFTAG_FOCALLENGTHIN35MMFILM, focal_35mm);
  TIFFWriteCustomDirectory(file, &exif_offset);
  TIFFFreeDirectory(file);
  TIFFCreateDirectory(file);
  TIFFSetField(file, TIFFTAG_EXIFIFD, exif_offset);
  TIFFSetField(file, TIFFTAG_IMAGEWIDTH, stored.width);
  TIFFSetField(file, TIFFTAG_IMAGELENGTH, stored.height);
  TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, 3);
  TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 8);
  TIFFSetField(file, TIFFTAG_ROWSPERSTRIP, 10);
  TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  TIFFSetField(file, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(file, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
  if (orientation >= 1 && orientation <= 8) {
    TIFFSetField(file, TIFFTAG_ORIENTATION, orientation);
  }
  for (int y = 0; y < stored.height; ++y) {
    TIFFWriteScanline(file, stored.at(0, y), y, 0);
  }
  TIFFClose(file);
  return readFile(folder / "picture");
}

std::string heicFile(const Image& upright, int orientation, int focal_35mm) {
  const Image stored = asStored(upright, orientation);
  heif_context* context = heif_context_alloc();
  heif_encoder* encoder = nullptr;
  check(heif_context_get_encoder_for_format(context, heif_compression_HEVC, &encoder));
  check(heif_encoder_set_lossy_quality(encoder, 90));
  heif_image* image = nullptr;
  check(heif_image_create(stored.width, stored.height, heif_colorspace_RGB,
                          heif_chroma_interleaved_RGB, &image));
  check(heif_image_add_plane(image, heif_channel_interleaved, stored.width, stored.height, 8));
  int row_bytes = 0;
  std::uint8_t* pixels = heif_image_get_plane(image, heif_channel_interleaved, &row_bytes);
  for (int y = 0; y < stored.height; ++y) {
    std::copy_n(stored.at(0, y), 3 * stored.width, pixels + y * row_bytes);
  }
  // As phones do, the turn is given both in the container and in EXIF.
  heif_encoding_options* options = heif_encoding_options_alloc();
  if (orientation >= 1 && orientation <= 8) {
    options->image_orientation = static_cast<heif_orientation>(orientation);
  }
  heif_image_handle* handle = nullptr;
  check(heif_context_encode_image(context, image, encoder, options, &handle));
  const std::string exif = exifBlock(orientation, focal_35mm);
  check(
      heif_context_add_exif_metadata(context, handle, exif.data(), static_cast<int>(exif.size())));
  const ScratchFolder folder;
  check(heif_context_write_to_file(context, (folder / "picture").string().c_str()));
  heif_image_handle_release(handle);
  heif_encoding_options_free(options);
  heif_image_release(image);
  heif_encoder_release(encoder);
  heif_context_free(context);
  return readFile(folder / "picture");
}

std::string bmpFile(const Image& image) {
  std::string bytes;
  stbi_write_bmp_to_func(append, &bytes, image.width, image.height, 3, image.rgb.data());
  return bytes;
}

std::string translucentPngFile(std::uint8_t alpha) {
  const std::array<std::uint8_t, 4> pixel = {255, 0, 0, alpha};
  std::string bytes;
  stbi_write_png_to_func(append, &bytes, 1, 1, 4, pixel.data(), 4);
  return bytes;
}

std::string flatJpegFile(int pixel_format, const std::string& pixel, int flags) {
  constexpr int side = 16;
  return jpegOf(pixelsOf(Image::black(side, side), [&](const std::string&) { return pixel; }), side,
                side, pixel_format, flags);
}

std::map<std::string, std::string> savedInEveryWay(const Image& image) {
  const auto jpeg = [&](const auto& convert, int pixel_format, int flags) {
    return jpegOf(pixelsOf(image, convert), image.width, image.height, pixel_format, flags);
  };
  std::map<std::string, std::string> files{
      {"coarse.jpg", encodeJpeg(image, 70)},
      {"progressive.JPEG",
       jpeg([](const std::string& rgb) { return rgb; }, TJPF_RGB, TJFLAG_PROGRESSIVE)},
      {"grey.jpg", jpeg([](const std::string& rgb) { return rgb.substr(1, 1); }, TJPF_GRAY, 0)},
      {"cmyk.jpg", jpeg([](const std::string& rgb) { return rgb + '\xff'; }, TJPF_CMYK, 0)},
      {"deep with alpha.png", deepPngOf(image)},
      {"turned.HEIC", heicFile(image, 6, 0)},
      {"turned.tif", tiffFile(image, 8, 0)},
      {"turned.webp", webpFile(image, 3, 0)},
      {"plain.bmp", bmpFile(image)},
      {"a png in truth.jpg", pngFile(image, 1, 0)}};
  for (int orientation = 0; orientation <= 8; ++orientation) {
    files[fmt::format("写真 {}.jpg", orientation)] = jpegFile(image, orientation, 0);
  }
  return files;
}

std::string fspyFile(std::string_view json, std::string_view picture) {
  return "fspy" + little(1, 4) + little(json.size(), 4) + little(picture.size(), 4) +
         std::string(json) + std::string(picture);
}

}  // namespace mullion::test
