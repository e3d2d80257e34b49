#pragma once

#include <string>
#include <vector>

#include "document/document.h"
#include "document/source_photo.h"

namespace mullion::inline document {

bool isThere(const Photo& photo);

/// Whether a picture of this size could be one of the lens's, resized.
bool hasShapeOf(const Lens& lens, int width, int height);

/// The upright picture; it may have been resized since it was marked. Throws Error, naming the
/// file, if it cannot be read or no longer has the shape of its lens.
Image loadPhoto(const Photo& photo, const Lens& lens, int least_long_side);
Image loadPhoto(const Document& document, const Photo& photo);

/// The solved photos. They refer to `document`.
std::vector<SourcePhoto> sourcePhotos(const Document& document);

/// The first solved photo whose file is gone; null if all are there.
const Photo* missingPhoto(const Document& document);

/// A sentence for each photo whose file is not the one that was marked.
std::vector<std::string> changedPhotos(const Document& document);

}  // namespace mullion::inline document
