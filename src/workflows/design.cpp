#include "workflows/design.h"

#include "capture/facade/projected_model.h"
#include "document/photos.h"
#include "workflows/mesh_building.h"

namespace mullion::workflows {

Document pasteStyle(Document document, const Style& style) {
  if (document.buildings.empty()) {
    fail("there is no building to paste the style on");
  }
  std::optional<Style> dressing;
  for (Building& building : document.buildings) {
    // A mesh's rules, edited or not, go back on its own blocks as they are.
    const bool is_own =
        style.ownSize() && isMeshBuilding(building) && building.style->ownSize() == style.ownSize();
    if (!is_own && !dressing) {
      dressing = dressingOf(style);
    }
    building.style = is_own ? style : dressing;
    building.induced_rules.clear();
    elementsOf(building);
  }
  return document;
}

Document resizeFirstBuilding(Document document, const Vec3& scale) {
  if (document.buildings.empty()) {
    fail("there is no building to resize");
  }
  Building& building = document.buildings.front();
  scaleBlocks(building, scale);
  validate(document);
  refitToBlocks(building);
  elementsOf(building);
  return document;
}

Elements appearanceOf(const Document& document, const Building& building,
                      const Progress& progress) {
  if (building.style || !building.isPhotographed() || building.stretch != Vec3::Ones() ||
      solidsOf(building).empty() || missingPhoto(document) != nullptr) {
    return elementsOf(building);
  }
  return facade::projectPhotos(solidsOf(building), sourcePhotos(document), progress);
}

}  // namespace mullion::workflows
