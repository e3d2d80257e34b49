#include <algorithm>
#include <map>
#include <set>

#include "core/base/limits.h"
#include "document/captures.h"
#include "document/divided_building.h"

namespace mullion::inline document {
namespace {

using CaptureOfPhoto = std::map<PhotoId, CaptureId>;

void validateShape(const Building& building) {
  constexpr double greatest_size_m = 10'000;
  constexpr double least_stretch = 1e-3;
  const std::vector<Solid> solids = placeBlocks(building.massing);
  if (!building.stretch.allFinite() || building.stretch.minCoeff() < least_stretch ||
      (!solids.empty() &&
       boundsOf(solids).sizes().cwiseProduct(building.stretch).maxCoeff() > greatest_size_m)) {
    fail("its scale must be at least {}, and leave it under {} m", least_stretch, greatest_size_m);
  }
  const NamedValues values = parameterValues(building.massing.parameters);
  for (std::size_t i = 0; i < building.marks.size(); ++i) {
    within(fmt::format("marks[{}]", i), [&] { locate(building.marks[i].line, solids, values); });
  }
  if (building.tower() != nullptr) {
    within("tower", [&] { tiersOf(*building.tower()); });
  }
  if (!building.facades.layouts.empty()) {
    divide(building.massing, building.facades);
  }
}

void checkCaptureExists(const Document& document, CaptureId capture) {
  if (capture && captureOf(document, capture).id != capture) {
    fail("there is no capture {}", capture.value);
  }
}

CaptureOfPhoto validatePhotos(const Document& document) {
  checkPhotoCount(document.photos.size());
  std::set<std::string> names;
  std::map<std::size_t, CaptureId> capture_of_lens;
  CaptureOfPhoto captures;
  for (const Photo& photo : document.photos) {
    if (!names.insert(photo.name).second) {
      fail("two photos are named '{}'", photo.name);
    }
    if (photo.lens >= document.lenses.size()) {
      fail("photo '{}': there is no lens {}", photo.name, photo.lens);
    }
    if (photo.pose && !document.lenses[photo.lens].solved) {
      fail("photo '{}' has a pose, but its lens has no focal length", photo.name);
    }
    within("photo '" + photo.name + "'", [&] { checkCaptureExists(document, photo.capture); });
    const CaptureId capture = captures[photo.id] = orFirst(document, photo.capture);
    if (capture_of_lens.try_emplace(photo.lens, capture).first->second != capture) {
      fail("photo '{}': its lens {} belongs to another capture; give it one of its own", photo.name,
           photo.lens);
    }
  }
  return captures;
}

/// `marked` gathers the captures that have a building with marks.
void validateLinks(const Document& document, const Building& building,
                   const CaptureOfPhoto& captures, std::set<CaptureId>& marked) {
  checkCaptureExists(document, building.capture);
  const CaptureId capture = orFirst(document, building.capture);
  const auto is_own = [&](PhotoId photo) {
    const auto found = captures.find(photo);
    return found != captures.end() && found->second == capture;
  };
  const Tracing* tracing = building.tracing();
  if (!std::ranges::all_of(building.marks, is_own, &StoredMark::photo) ||
      (tracing != nullptr && tracing->photo && !is_own(tracing->photo))) {
    fail("it has strokes on a photo that is not of its capture");
  }
  if (!building.marks.empty() && !marked.insert(capture).second) {
    fail(
        "another building has marks in these photos; make this one its blocks, or add the photos "
        "again as a new building");
  }
}

}  // namespace

void validate(const Document& document, const Document* before) {
  validate(document.scenery);
  const CaptureOfPhoto captures = validatePhotos(document);
  const std::vector<const Building*> earlier =
      before != nullptr ? earlierVersions(*before, document)
                        : std::vector<const Building*>(document.buildings.size());
  std::set<CaptureId> marked;
  for (std::size_t i = 0; i < document.buildings.size(); ++i) {
    const Building& building = document.buildings[i];
    within("building '" + building.name + "'", [&] {
      if (earlier[i] == nullptr || building.isPhotographed() || !building.facades.layouts.empty() ||
          building.massing != earlier[i]->massing || building.stretch != earlier[i]->stretch) {
        validateShape(building);
      }
      validateLinks(document, building, captures, marked);
    });
  }
}

}  // namespace mullion::inline document
