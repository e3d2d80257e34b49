#include <algorithm>

#include "api/state.h"
#include "api/values.h"
#include "core/base/jobs.h"
#include "core/elements/openings.h"
#include "core/elements/storeys.h"
#include "core/scene/scene.h"
#include "document/photos.h"
#include "document/provenance.h"
#include "workflows/design.h"

namespace mullion {
namespace {

CameraInfo infoOf(const Lens& lens, const Pose& pose) {
  const Mat3& rotation = pose.camera_from_world;
  return {.intrinsics = {{{lens.focal_px, 0, lens.principal_px.x()},
                          {0, lens.focal_px, lens.principal_px.y()},
                          {0, 0, 1}}},
          .distortion = {lens.k1, lens.k2, lens.k3, lens.p1, lens.p2},
          .camera_from_world = {toArray(rotation.row(0)), toArray(rotation.row(1)),
                                toArray(rotation.row(2))},
          .centre = toArray(pose.centre)};
}

void countTerminals(const Elements& elements, BuildingInfo& info) {
  Elements once{.terminals = elements.terminals, .outlines = elements.outlines};
  std::vector<bool> seen(elements.terminals->size());
  for (const Instance& instance : elements.instances) {
    const CellKind kind = (*elements.terminals)[instance.terminal].kind;
    const bool counts = beginsCell(elements, instance);
    info.windows += counts && kind == CellKind::window ? 1 : 0;
    info.doors += counts && kind == CellKind::door ? 1 : 0;
    if (!seen[instance.terminal]) {
      seen[instance.terminal] = true;
      once.instances.push_back(instance);
    }
  }
  info.floors = static_cast<int>(knownStoreysOf(elements).size());
  info.instances = elements.instances.size();
  info.triangles = realise(elements).triangleCount();
  info.stored_triangles = realise(once).triangleCount();
}

BuildingInfo infoOf(const Document& document, const Building& building) {
  BuildingInfo info{
      .name = building.name,
      .blocks = building.massing.blocks.size(),
      .id = building.id.value,
      .capture = building.capture.value,
      .scale_basis = building.capture ? captureOf(document, building.capture).scale_basis : ""};
  if (const std::vector<Solid> solids = solidsOf(building); !solids.empty()) {
    info.size = toArray(boundsOf(solids).sizes());
  }
  std::ranges::transform(guessedFacesOf(building), std::back_inserter(info.guessed_faces),
                         &FaceRef::text);
  const NamedValues values = parameterValues(building.massing.parameters);
  for (const Parameter& parameter : building.massing.parameters) {
    info.parameters.push_back(
        {parameter.name, values.at(parameter.name), parameter.deviation, parameter.free});
  }
  if (building.style) {
    info.rules = building.style->ruleCount();
    info.terminals = building.style->terminals()->size();
  }
  countTerminals(elementsOf(document, building), info);
  return info;
}

}  // namespace

ProjectInfo Project::info() const {
  const Document& document = state_->document;
  ProjectInfo info{.credit = document.credit};
  for (const Capture& capture : document.captures) {
    info.scale_basis = info.scale_basis.empty() ? capture.scale_basis : info.scale_basis;
  }
  for (const Photo& photo : document.photos) {
    const Lens& lens = document.lenses[photo.lens].lens;
    info.photos.push_back(
        {.name = photo.name,
         .width = lens.width,
         .height = lens.height,
         .camera = photo.pose ? std::optional(infoOf(lens, *photo.pose)) : std::nullopt,
         .rms_px = photo.rms_px,
         .path = photo.path,
         .is_missing = !isThere(photo),
         .id = photo.id.value,
         .capture = photo.capture.value});
  }
  info.buildings.resize(document.buildings.size());
  parallelFor(info.buildings.size(), [&](std::size_t i) {
    info.buildings[i] =
        within(state_->source, [&] { return infoOf(document, document.buildings[i]); });
  });
  for (const Building& building : document.buildings) {
    for (const StoredMark& mark : building.marks) {
      ++info.photos[indexOf(document, mark.photo).value()].marks;
    }
  }
  return info;
}

}  // namespace mullion
