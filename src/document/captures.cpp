#include "document/captures.h"

#include <algorithm>
#include <set>

#include "core/base/error.h"

namespace mullion::inline document {

CaptureId orFirst(const Document& document, CaptureId capture) {
  return capture || document.captures.empty() ? capture : document.captures.front().id;
}

const Capture& captureOf(const Document& document, CaptureId capture) {
  static const Capture none;
  const auto found = std::ranges::find(document.captures, orFirst(document, capture), &Capture::id);
  return found != document.captures.end() ? *found : none;
}

Capture& captureFor(Document& document, CaptureId capture) {
  if (document.captures.empty()) {
    addCapture(document);
  }
  const auto found = std::ranges::find(document.captures, orFirst(document, capture), &Capture::id);
  if (found == document.captures.end()) {
    fail("there is no capture {}", capture.value);
  }
  return *found;
}

CaptureId addCapture(Document& document) {
  return document.captures.emplace_back(Capture{.id = {takeId(document)}}).id;
}

std::vector<std::size_t> photosOf(const Document& document, CaptureId capture) {
  std::vector<std::size_t> photos;
  for (std::size_t i = 0; i < document.photos.size(); ++i) {
    if (orFirst(document, document.photos[i].capture) == orFirst(document, capture)) {
      photos.push_back(i);
    }
  }
  return photos;
}

std::vector<std::size_t> lensesOf(const Document& document, CaptureId capture) {
  std::set<std::size_t> lenses;
  for (const std::size_t photo : photosOf(document, capture)) {
    lenses.insert(document.photos[photo].lens);
  }
  return {lenses.begin(), lenses.lower_bound(document.lenses.size())};
}

std::size_t solvedPhotoCount(const Document& document, CaptureId capture) {
  return std::ranges::count_if(photosOf(document, capture), [&](std::size_t photo) {
    return document.photos[photo].pose.has_value();
  });
}

bool mayUse(const Document& document, const Building& building, CaptureId capture) {
  return !building.capture || building.capture == orFirst(document, capture);
}

std::optional<std::size_t> markedIndex(const Document& document, CaptureId capture) {
  for (std::size_t index = 0; index < document.buildings.size(); ++index) {
    const Building& building = document.buildings[index];
    if (!building.marks.empty() && mayUse(document, building, capture)) {
      return index;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> photographedIndex(const Document& document, CaptureId capture) {
  for (std::size_t index = document.buildings.size(); index-- > 0;) {
    const Building& building = document.buildings[index];
    if ((building.tower() != nullptr || building.tracing() != nullptr) &&
        mayUse(document, building, capture)) {
      return index;
    }
  }
  return markedIndex(document, capture);
}

void translate(Document& document, CaptureId capture, const Vec3& by) {
  for (const std::size_t photo : photosOf(document, capture)) {
    if (std::optional<Pose>& pose = document.photos[photo].pose) {
      pose->centre += by;
    }
  }
  for (Building& building : document.buildings) {
    if (building.capture && mayUse(document, building, capture)) {
      translate(building, by);
    }
  }
}

}  // namespace mullion::inline document
