#include "editor/derived_buildings.h"

#include <algorithm>

#include "core/base/jobs.h"
#include "document/photos.h"
#include "document/provenance.h"
#include "workflows/design.h"

namespace mullion::editor {
namespace {

/// All that a building's elements depend on in the building itself.
auto shapeInputs(const Building& building) {
  return std::tie(building.massing, building.stretch, building.hidden, building.style,
                  building.capture);
}

/// What its provenance and its projected photos depend on besides. Photos in which the user has
/// only brushed occluders are not projected again.
auto evidenceInputs(const Document& document, const Building& building) {
  const Capture& capture = captureOf(document, building.capture);
  std::vector<std::pair<std::filesystem::path, Vec3>> photos;
  for (const PhotoState& photo : photoStatesOf(document, building.capture)) {
    photos.emplace_back(photo.path, photo.centre);
  }
  return std::tuple(std::tie(capture.scale_basis, capture.is_scale_open), building.isPhotographed(),
                    guessedFacesOf(building), std::move(photos));
}

DerivedBuilding derived(const Document& document, Building building, bool as_measured) {
  building.stretch = as_measured ? Vec3::Ones() : building.stretch;
  DerivedBuilding shown{.solids = solidsOf(building),
                        .style = building.style,
                        .id = building.id,
                        .capture = building.capture};
  try {
    Elements elements = derive(shown.solids, building.style.orBare(), &shown.trace);
    setProvenance(elements, document, building);
    shown.model = std::make_shared<Elements>(std::move(elements));
  } catch (const Error& error) {
    shown.problem = fmt::format("The rules of '{}' fail on it: {}.", building.name, error.what());
    shown.model = std::make_shared<Elements>(derive(shown.solids, Style::bare()));
    shown.trace = {};
  }
  return shown;
}

}  // namespace

void DerivedBuildings::update(const std::shared_ptr<const Document>& document, bool as_measured) {
  if (document == document_ && as_measured == as_measured_) {
    return;
  }
  const std::shared_ptr<const Document> before = std::exchange(document_, document);
  const bool stretch_changes = std::exchange(as_measured_, as_measured) != as_measured;
  std::vector<DerivedBuilding> shown = std::exchange(buildings_, {});
  buildings_.resize(document->buildings.size());
  const std::vector<const Building*> earlier = earlierVersions(*before, *document);
  std::vector<std::size_t> changed;
  for (std::size_t i = 0; i < buildings_.size(); ++i) {
    const Building& now = document->buildings[i];
    const Building* old = earlier[i];
    if (old != nullptr && shapeInputs(*old) == shapeInputs(now) &&
        (!stretch_changes || now.stretch == Vec3::Ones()) &&
        (!now.capture || evidenceInputs(*before, *old) == evidenceInputs(*document, now))) {
      buildings_[i] = std::move(shown[old - before->buildings.data()]);
    }
    if (!buildings_[i].model) {
      changed.push_back(i);
    }
  }
  parallelFor(changed.size(), [&](std::size_t i) {
    buildings_[changed[i]] = derived(*document, document->buildings[changed[i]], as_measured);
  });
  for (const std::size_t i : changed) {
    if (workflows::showsPhotos(*document, document->buildings[i])) {
      startProjection(i);
    }
  }
}

DerivedBuilding* DerivedBuildings::showing(BuildingId building,
                                           const std::shared_ptr<const Elements>& model) {
  const auto found = std::ranges::find(buildings_, building, &DerivedBuilding::id);
  return found != buildings_.end() && found->model == model ? &*found : nullptr;
}

void DerivedBuildings::startProjection(std::size_t index) {
  // The bare model stands in meanwhile, and tells whether the result is still wanted.
  const BuildingId id = buildings_[index].id;
  const std::shared_ptr<const Elements> bare = buildings_[index].model;
  const auto job = [=, this, document = document_](const Progress& progress) {
    const auto model = std::make_shared<Elements>(
        workflows::appearanceOf(*document, document->buildings[index], progress));
    return [=, this] {
      if (DerivedBuilding* building = showing(id, bare)) {
        building->model = model;
        building->trace = {};
      }
    };
  };
  worker_.start(fmt::format("project {}", id.value), job, [=, this](const std::string& message) {
    if (DerivedBuilding* building = showing(id, bare)) {
      building->problem = message;
    }
  });
}

Box3 DerivedBuildings::bounds() const {
  Box3 box;
  for (const DerivedBuilding& building : buildings_) {
    box.extend(boundsOf(building.solids));
  }
  return box;
}

}  // namespace mullion::editor
