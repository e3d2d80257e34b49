#pragma once

#include <compare>
#include <string>

#include "core/base/id.h"

namespace mullion::inline document {

using BuildingId = Id<struct BuildingTag>;
using PhotoId = Id<struct PhotoTag>;
using CaptureId = Id<struct CaptureTag>;

/// A face of one of a building's blocks. A block's name is unique in its building.
struct FaceRef {
  std::string block;
  std::string face;

  /// From `main/back`, as files and the massing's faces name it.
  static FaceRef parse(const std::string& text) {
    const std::size_t slash = text.rfind('/');
    return {text.substr(0, slash), slash == std::string::npos ? "" : text.substr(slash + 1)};
  }
  std::string text() const { return face.empty() ? block : block + "/" + face; }

  auto operator<=>(const FaceRef&) const = default;
};

}  // namespace mullion::inline document
