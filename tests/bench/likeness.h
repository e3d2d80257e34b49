#pragma once

#include <cstddef>

#include "document/document.h"

// How like a photo a building is drawn when it was captured without that photo.

namespace mullion::test {

struct Ssim {
  double as_drawn = 0;
  /// After scaling the drawing to the photo's mean brightness, which no capture could know.
  double exposed_alike = 0;
};

struct Likeness {
  /// Each as the photo's camera sees it, 1,024 pixels wide.
  Image photo;
  Image styled;
  /// With one flat texture for each face: its finest photo, and the others where that is hidden.
  Image flat;
  /// The mean SSIM of each with the photo, over the walls that nothing hides.
  Ssim styled_ssim;
  Ssim flat_ssim;
};

/// The building is measured and captured from the other photos; the marks on this one only place
/// its camera afterwards. An OpenGL context must be current.
Likeness leaveOut(const Document& document, std::size_t photo);

}  // namespace mullion::test
