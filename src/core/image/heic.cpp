#include <libheif/heif.h>

#include <memory>
#include <string>

#include "core/base/error.h"
#include "core/image/decoders.h"

namespace mullion::inline core::decoders {
namespace {

void checkHeif(const heif_error& error) {
  if (error.subcode == heif_suberror_End_of_data) {
    failCutOff();
  }
  if (error.code != heif_error_Ok) {
    const std::string_view message = error.message;
    fail("{}", message.substr(0, message.find('\n')));
  }
}

/// libheif overlooks some boxes that end after the file does.
void checkLength(std::string_view bytes) {
  constexpr std::uint64_t box_header_bytes = 8;
  for (std::size_t offset = 0; offset + box_header_bytes <= bytes.size();) {
    std::uint64_t size = bigEndian(bytes, offset, 4);
    if (size == 1) {
      size = (std::uint64_t{bigEndian(bytes, offset + 8, 4)} << 32U) |
             bigEndian(bytes, offset + 12, 4);
    }
    const std::string_view type = bytes.substr(offset + 4, 4);
    if (size > bytes.size() - offset && (type == "meta" || type == "mdat")) {
      failCutOff();
    }
    if (size < box_header_bytes || size > bytes.size() - offset) {
      return;  // The last box, or a maker's trailer.
    }
    offset += size;
  }
}

/// A file's main picture.
class Heic {
 public:
  explicit Heic(std::string_view bytes) {
    checkLength(bytes);
    // Left to itself, libheif starts up in a way that is not safe among threads.
    static const heif_error started = heif_init(nullptr);
    checkHeif(started);
    context_.reset(heif_context_alloc());
    checkHeif(heif_context_read_from_memory_without_copy(context_.get(), bytes.data(), bytes.size(),
                                                         nullptr));
    heif_image_handle* handle = nullptr;
    checkHeif(heif_context_get_primary_image_handle(context_.get(), &handle));
    handle_.reset(handle);
  }

  const heif_image_handle* handle() const { return handle_.get(); }

 private:
  std::unique_ptr<heif_context, decltype(&heif_context_free)> context_{nullptr, heif_context_free};
  std::unique_ptr<heif_image_handle, decltype(&heif_image_handle_release)> handle_{
      nullptr, heif_image_handle_release};
};

Exif readExif(const heif_image_handle* handle) {
  heif_item_id id = 0;
  if (heif_image_handle_get_list_of_metadata_block_IDs(handle, "Exif", &id, 1) < 1) {
    return {};
  }
  std::string block(heif_image_handle_get_metadata_size(handle, id), '\0');
  if (block.size() < 4 ||
      heif_image_handle_get_metadata(handle, id, block.data()).code != heif_error_Ok) {
    return {};
  }
  const std::size_t start = std::size_t{4} + bigEndian(block, 0, 4);
  return start < block.size() ? parseExif(std::string_view(block).substr(start)) : Exif();
}

}  // namespace

Header inspectHeic(std::string_view bytes) {
  const Heic file(bytes);
  Header header{heif_image_handle_get_width(file.handle()),
                heif_image_handle_get_height(file.handle()), readExif(file.handle())};
  // The container's own turns are binding, and libheif applies them. EXIF only repeats them.
  header.exif.orientation = 1;
  return header;
}

Image decodeHeic(std::string_view bytes) {
  const Heic file(bytes);
  const std::unique_ptr<heif_decoding_options, decltype(&heif_decoding_options_free)> options(
      heif_decoding_options_alloc(), heif_decoding_options_free);
  options->convert_hdr_to_8bit = 1;
  heif_image* decoded = nullptr;
  checkHeif(heif_decode_image(file.handle(), &decoded, heif_colorspace_RGB,
                              heif_chroma_interleaved_RGBA, options.get()));
  const std::unique_ptr<heif_image, decltype(&heif_image_release)> owner(decoded,
                                                                         heif_image_release);
  int row_bytes = 0;
  const std::uint8_t* pixels =
      heif_image_get_plane_readonly(decoded, heif_channel_interleaved, &row_bytes);
  const int width = heif_image_get_width(decoded, heif_channel_interleaved);
  const int height = heif_image_get_height(decoded, heif_channel_interleaved);
  if (pixels == nullptr || width != heif_image_handle_get_width(file.handle()) ||
      height != heif_image_handle_get_height(file.handle())) {
    fail("it is damaged: its pixels do not match its header");
  }
  return overWhite({pixels, width, height, static_cast<std::size_t>(row_bytes),
                    heif_image_handle_is_premultiplied_alpha(file.handle()) != 0});
}

}  // namespace mullion::inline core::decoders
