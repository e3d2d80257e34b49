#include "editor/derived_buildings.h"

#include <algorithm>

#include "core/base/jobs.h"
#include "workflows/design.h"

namespace mullion::editor {
namespace {

bool looksTheSame(const Building& a, const Building& b) {
  const auto program = [](const Building& building) {
    return building.style ? &building.style->program() : nullptr;
  };
  return a.massing == b.massing && a.stretch == b.stretch && a.hidden == b.hidden &&
         program(a) == program(b) && a.isPhotographed() == b.isPhotographed();
}

bool samePoses(const Document& a, const Document& b) {
  return std::ranges::equal(a.photos, b.photos, [](const Photo& p, const Photo& q) {
    return p.path == q.path && p.pose.has_value() == q.pose.has_value() &&
           (!p.pose || p.pose->centre == q.pose->centre);
  });
}

bool showsPhotos(const Document& document, const Building& building) {
  return !building.style && building.isPhotographed() && building.stretch == Vec3::Ones() &&
         !solidsOf(building).empty() &&
         std::ranges::any_of(document.photos,
                             [](const Photo& photo) { return photo.pose.has_value(); });
}

DerivedBuilding derived(Building building, bool as_measured) {
  building.stretch = as_measured ? Vec3::Ones() : building.stretch;
  DerivedBuilding shown{.solids = solidsOf(building), .style = building.style};
  try {
    shown.model = std::make_shared<Elements>(
        derive(shown.solids, building.style.value_or(Style::bare()), &shown.trace));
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
  std::vector<std::size_t> changed;
  for (std::size_t i = 0; i < buildings_.size(); ++i) {
    const Building& building = document->buildings[i];
    const auto was_at = [&](std::size_t old) {
      return old < shown.size() && shown[old].model &&
             looksTheSame(before->buildings[old], building) &&
             (!stretch_changes || building.stretch == Vec3::Ones()) &&
             (building.style || !building.isPhotographed() ||
              (old == i && samePoses(*before, *document)));
    };
    // Adding or deleting a building shifts those after it.
    const std::size_t old = was_at(i) ? i : i + shown.size() - buildings_.size();
    if (was_at(old)) {
      buildings_[i] = std::move(shown[old]);
    } else {
      changed.push_back(i);
    }
  }
  parallelFor(changed.size(), [&](std::size_t i) {
    buildings_[changed[i]] = derived(document->buildings[changed[i]], as_measured);
  });
  for (const std::size_t i : changed) {
    if (showsPhotos(*document, document->buildings[i])) {
      startProjection(i);
    }
  }
}

void DerivedBuildings::startProjection(std::size_t index) {
  // The bare model stands in meanwhile, and tells whether the result is still wanted.
  const auto is_wanted = [this, index, bare = buildings_[index].model] {
    return index < buildings_.size() && buildings_[index].model == bare;
  };
  const auto job = [=, this, document = document_](const Progress& progress) {
    const auto model = std::make_shared<Elements>(
        workflows::appearanceOf(*document, document->buildings[index], progress));
    return [=, this] {
      if (is_wanted()) {
        buildings_[index].model = model;
        buildings_[index].trace = {};
      }
    };
  };
  worker_.start("project", job, [=, this](const std::string& message) {
    if (is_wanted()) {
      buildings_[index].problem = message;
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
