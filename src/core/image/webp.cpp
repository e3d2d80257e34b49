#include <webp/decode.h>
#include <webp/demux.h>

#include <memory>

#include "core/base/error.h"
#include "core/image/decoders.h"

namespace mullion::inline core::decoders {

Header inspectWebp(std::string_view bytes) {
  if (bytes.size() < std::size_t{8} + littleEndian(bytes, 4, 4)) {
    failCutOff();
  }
  const WebPData data{unsignedBytes(bytes), bytes.size()};
  const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> file(WebPDemux(&data),
                                                                      WebPDemuxDelete);
  if (!file) {
    fail("its header is damaged");
  }
  if ((WebPDemuxGetI(file.get(), WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG) != 0) {
    fail("it is an animation; save one frame of it");
  }
  Header header{WebPDemuxGetI(file.get(), WEBP_FF_CANVAS_WIDTH),
                WebPDemuxGetI(file.get(), WEBP_FF_CANVAS_HEIGHT)};
  WebPChunkIterator exif{};
  if (WebPDemuxGetChunk(file.get(), "EXIF", 1, &exif) != 0) {
    header.exif = parseExif({reinterpret_cast<const char*>(exif.chunk.bytes), exif.chunk.size});
    WebPDemuxReleaseChunkIterator(&exif);
  }
  return header;
}

Image decodeWebp(std::string_view bytes) {
  int width = 0;
  int height = 0;
  const std::unique_ptr<std::uint8_t, decltype(&WebPFree)> pixels(
      WebPDecodeRGBA(unsignedBytes(bytes), bytes.size(), &width, &height), WebPFree);
  if (!pixels) {
    fail("its pixels are damaged");
  }
  return overWhite({pixels.get(), width, height, std::size_t{4} * width});
}

}  // namespace mullion::inline core::decoders
