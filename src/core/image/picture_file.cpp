#include "core/image/picture_file.h"

#include "core/base/error.h"
#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "core/image/codecs.h"

namespace mullion::inline core {

std::string_view keptFormatOf(std::string_view bytes) {
  if (bytes.starts_with("\xff\xd8")) {
    return "jpg";
  }
  return bytes.starts_with("\x89PNG") ? "png" : "";
}

std::string asKeptPicture(std::string bytes) {
  const Image image = decodeImage(bytes);
  return keptFormatOf(bytes).empty() ? encodePng(image) : std::move(bytes);
}

void savePicture(const Image& image, const std::filesystem::path& path, const InputFiles& inputs,
                 const Progress& progress) {
  constexpr int jpeg_quality = 92;
  const std::string extension = extensionOf(path);
  if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") {
    fail("{}: end the picture's name in .png or .jpg", path.string());
  }
  report(progress, "Saving the picture", 0);
  const std::string bytes =
      extension == ".png" ? encodePng(image, progress) : encodeJpeg(image, jpeg_quality);
  report(progress, "Saving the picture", 1);
  writeFile(path, bytes, inputs);
}

}  // namespace mullion::inline core
