#include "document/building.h"

#include <algorithm>

#include "core/elements/derive.h"

namespace mullion::inline document {
namespace {

template <typename AnySource>
auto* guessedFacesIn(AnySource& any) {
  auto* surveyed = std::get_if<source::Surveyed>(&any);
  auto* aerial = std::get_if<source::Aerial>(&any);
  if (surveyed != nullptr) {
    return &surveyed->guessed_faces;
  }
  return aerial != nullptr ? &aerial->guessed_faces : nullptr;
}

}  // namespace

const Tower* Building::tower() const {
  const auto* aerial = std::get_if<source::Aerial>(&source);
  return aerial != nullptr ? &aerial->tower : nullptr;
}

const Tracing* Building::tracing() const {
  const auto* traced = std::get_if<source::Traced>(&source);
  return traced != nullptr ? &traced->tracing : nullptr;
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
                [&] { return derive(solidsOf(building), building.style.orBare()); });
}

std::vector<FaceRef>* storedGuessedFaces(Source& source) {
  return guessedFacesIn(source);
}

const std::vector<FaceRef>* storedGuessedFaces(const Source& source) {
  return guessedFacesIn(source);
}

std::vector<FaceRef> guessedFacesOf(const Building& building) {
  const std::vector<FaceRef>* stored = storedGuessedFaces(building.source);
  std::vector<FaceRef> faces = stored != nullptr ? *stored : std::vector<FaceRef>();
  std::erase_if(faces, [&](const FaceRef& face) {
    return std::ranges::count(building.massing.blocks, face.block, &Block::name) == 0 ||
           std::ranges::any_of(building.marks, [&](const StoredMark& mark) {
             return !mark.is_proposed && mark.line.block == face.block &&
                    mark.line.face == face.face;
           });
  });
  return faces;
}

void translate(Building& building, const Vec3& by) {
  for (Block& block : building.massing.blocks) {
    for (int axis = 0; axis < 3 && block.parent.empty(); ++axis) {
      if (by[axis] != 0) {
        block.position[axis] = block.position[axis].plus(by[axis]);
      }
    }
  }
  if (auto* aerial = std::get_if<source::Aerial>(&building.source)) {
    aerial->tower.lot.origin += by.head<2>();
  }
}

}  // namespace mullion::inline document
