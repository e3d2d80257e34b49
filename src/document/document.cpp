#include "document/document.h"

#include <set>

#include "core/base/limits.h"
#include "core/elements/derive.h"
#include "document/divided_building.h"

namespace mullion::inline document {
namespace {

void validate(const Building& building) {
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
  if (building.tower) {
    within("tower", [&] { tiersOf(*building.tower); });
  }
  if (!building.facades.layouts.empty()) {
    divide(building.massing, building.facades);
  }
}

}  // namespace

InputFiles inputsOf(const Document& document) {
  InputFiles inputs = document.originals;
  for (const Photo& photo : document.photos) {
    inputs.add(photo.path);
  }
  for (const Building& building : document.buildings) {
    inputs.add(building.originals);
  }
  return inputs;
}

std::vector<Solid> solidsOf(const Building& building, bool hidden_too) {
  std::vector<Solid> solids = placeBlocks(building.massing);
  if (building.stretch != Vec3::Ones()) {
    stretch(solids, building.stretch);
  }
  for (std::size_t i = solids.size(); !hidden_too && i-- > 0;) {
    if (building.hidden || building.massing.blocks[i].hidden) {
      solids.erase(solids.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  return solids;
}

Elements elementsOf(const Building& building) {
  return within("building '" + building.name + "'",
                [&] { return derive(solidsOf(building), building.style.value_or(Style::bare())); });
}

std::optional<std::size_t> markedIndex(const Document& document) {
  const auto marked = std::ranges::find_if(
      document.buildings, [](const Building& building) { return !building.marks.empty(); });
  if (marked == document.buildings.end()) {
    return std::nullopt;
  }
  return marked - document.buildings.begin();
}

std::optional<std::size_t> photographedIndex(const Document& document) {
  for (std::size_t index = document.buildings.size(); index-- > 0;) {
    if (document.buildings[index].tower || document.buildings[index].tracing) {
      return index;
    }
  }
  return markedIndex(document);
}

std::vector<std::string> guessedFacesOf(const Building& building) {
  std::vector<std::string> names = building.guessed_faces;
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::count(building.massing.blocks, name.substr(0, name.rfind('/')),
                              &Block::name) == 0 ||
           std::ranges::any_of(building.marks, [&](const Mark& mark) {
             return !mark.is_proposed && name == mark.line.block + "/" + mark.line.face;
           });
  });
  return names;
}

void validate(const Document& document, const Document* before) {
  validate(document.scenery);
  checkPhotoCount(document.photos.size());
  std::set<std::string> names;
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
  }
  bool has_marks = false;
  for (std::size_t i = 0; i < document.buildings.size(); ++i) {
    const Building& building = document.buildings[i];
    within("building '" + building.name + "'", [&] {
      if (before == nullptr || i >= before->buildings.size() || building.isPhotographed() ||
          !building.facades.layouts.empty() || building.massing != before->buildings[i].massing ||
          building.stretch != before->buildings[i].stretch) {
        validate(building);
      }
      if (!building.marks.empty() && std::exchange(has_marks, true)) {
        fail("only one building of a project can have marks; make the others its blocks");
      }
    });
  }
}

}  // namespace mullion::inline document
