#pragma once

#include <string>
#include <vector>

#include "document/captures.h"
#include "document/source_photo.h"

namespace mullion::inline document {

bool isThere(const Photo& photo);

/// Whether a picture of this size could be one of the lens's, resized.
bool hasShapeOf(const Lens& lens, int width, int height);

/// The upright picture; it may have been resized since it was marked. Throws Error, naming the
/// file, if it cannot be read or no longer has the shape of its lens.
Image loadPhoto(const Photo& photo, const Lens& lens, int least_long_side);
Image loadPhoto(const Document& document, const Photo& photo);

/// The capture's solved photos. They refer to `document`.
std::vector<SourcePhoto> sourcePhotos(const Document& document, CaptureId capture);

/// All that appearance from a solved photo depends on. Results are kept while these are equal.
struct PhotoState {
  std::filesystem::path path;
  Mat3 camera_from_world;
  Vec3 centre;
  double focal_px = 0;
  bool colour_key = false;
  std::vector<Ring> hidden;

  bool operator==(const PhotoState&) const = default;
};
/// Of the capture's solved photos.
std::vector<PhotoState> photoStatesOf(const Document& document, CaptureId capture);

/// The first solved photo whose file is gone; null if all are there.
const Photo* missingPhoto(const Document& document);
/// The same, among a capture's photos.
const Photo* missingPhoto(const Document& document, CaptureId capture);

/// A sentence for each photo whose file is not the one that was marked.
std::vector<std::string> changedPhotos(const Document& document);

}  // namespace mullion::inline document
