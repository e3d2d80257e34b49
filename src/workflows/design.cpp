#include "workflows/design.h"

#include "capture/facade/projected_model.h"
#include "document/photos.h"
#include "document/provenance.h"
#include "workflows/mesh_building.h"

namespace mullion::workflows {

namespace {

/// `dressing` keeps the cut style for further buildings, since cutting it is slow.
void pasteOn(Building& building, const Style& style, StyleBinding& dressing) {
  // A mesh's rules, edited or not, go back on its own blocks as they are.
  const bool is_own =
      style.ownSize() && isMeshBuilding(building) && building.style->ownSize() == style.ownSize();
  if (!is_own && !dressing) {
    dressing = dressingOf(style);
  }
  building.style = is_own ? StyleBinding(style) : dressing;
  elementsOf(building);
}

}  // namespace

void pasteStyle(Building& building, const Style& style) {
  StyleBinding dressing;
  pasteOn(building, style, dressing);
}

Document pasteStyle(Document document, const Style& style) {
  if (document.buildings.empty()) {
    fail("there is no building to paste the style on");
  }
  StyleBinding dressing;
  for (Building& building : document.buildings) {
    pasteOn(building, style, dressing);
  }
  return document;
}

Document resizeBuilding(Document document, std::size_t index, const Vec3& scale) {
  if (index >= document.buildings.size()) {
    fail("there is no building to resize");
  }
  Building& building = document.buildings[index];
  scaleBlocks(building, scale);
  validate(document);
  refitToBlocks(building);
  elementsOf(building);
  return document;
}

bool showsPhotos(const Document& document, const Building& building) {
  return !building.style && building.isPhotographed() && building.stretch == Vec3::Ones() &&
         !solidsOf(building).empty() && solvedPhotoCount(document, building.capture) > 0;
}

Elements appearanceOf(const Document& document, const Building& building,
                      const Progress& progress) {
  if (!showsPhotos(document, building) || missingPhoto(document, building.capture) != nullptr) {
    return elementsOf(document, building);
  }
  Elements elements =
      facade::projectPhotos(solidsOf(building), sourcePhotos(document, building.capture), progress);
  setProvenance(elements, document, building);
  return elements;
}

}  // namespace mullion::workflows
