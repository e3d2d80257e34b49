#include "document/photos.h"

#include <algorithm>

#include "core/base/files.h"
#include "core/image/codecs.h"

namespace mullion::inline document {

bool isThere(const Photo& photo) {
  std::error_code ignored;
  return std::filesystem::exists(photo.path, ignored);
}

bool hasShapeOf(const Lens& lens, int width, int height) {
  constexpr double tolerance = 0.005;
  return std::abs(static_cast<double>(width) / lens.width * lens.height / height - 1) <= tolerance;
}

Image loadPhoto(const Photo& photo, const Lens& lens, int least_long_side) {
  const std::string bytes = readFile(photo.path);
  return within(photo.path.string(), [&] {
    Image image = decodeImage(bytes, least_long_side);
    if (!hasShapeOf(lens, image.width, image.height)) {
      fail("it was {} x {}, and has another shape now; put the original back", lens.width,
           lens.height);
    }
    return image;
  });
}

Image loadPhoto(const Document& document, const Photo& photo) {
  // Finer than this adds nothing to a terminal, and costs memory.
  constexpr int enough_long_side = 3000;
  return loadPhoto(photo, document.lenses[photo.lens].lens, enough_long_side);
}

std::vector<SourcePhoto> sourcePhotos(const Document& document, CaptureId capture) {
  std::vector<SourcePhoto> sources;
  for (const std::size_t index : photosOf(document, capture)) {
    if (const Photo& photo = document.photos[index]; photo.pose) {
      sources.push_back({.name = photo.name,
                         .camera = {document.lenses[photo.lens].lens, *photo.pose},
                         .load = [&document, &photo] { return loadPhoto(document, photo); },
                         .colour_key = photo.colour_key,
                         .hidden = photo.hidden});
    }
  }
  return sources;
}

std::vector<PhotoState> photoStatesOf(const Document& document, CaptureId capture) {
  std::vector<PhotoState> states;
  for (const std::size_t index : photosOf(document, capture)) {
    if (const Photo& photo = document.photos[index]; photo.pose) {
      states.push_back({photo.path, photo.pose->camera_from_world, photo.pose->centre,
                        document.lenses[photo.lens].lens.focal_px, photo.colour_key, photo.hidden});
    }
  }
  return states;
}

const Photo* missingPhoto(const Document& document) {
  const auto missing = std::ranges::find_if(
      document.photos, [](const Photo& photo) { return photo.pose && !isThere(photo); });
  return missing == document.photos.end() ? nullptr : &*missing;
}

const Photo* missingPhoto(const Document& document, CaptureId capture) {
  for (const std::size_t index : photosOf(document, capture)) {
    if (const Photo& photo = document.photos[index]; photo.pose && !isThere(photo)) {
      return &photo;
    }
  }
  return nullptr;
}

std::vector<std::string> changedPhotos(const Document& document) {
  std::vector<std::string> warnings;
  for (const Photo& photo : document.photos) {
    if (!photo.sha256.empty() && isThere(photo) && sha256(readFile(photo.path)) != photo.sha256) {
      warnings.push_back(
          fmt::format("{} has changed since it was marked; check its marks.", photo.path.string()));
    }
  }
  return warnings;
}

}  // namespace mullion::inline document
