#include "core/elements/element_list.h"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

#include "core/elements/openings.h"
#include "core/elements/storeys.h"

namespace mullion::inline core {
namespace {

/// Places that differ by less are sorted as one, so that rounding cannot swap two ids.
long inCentimetres(double length_m) {
  return std::lround(100 * length_m);
}

ElementId storeyId(std::size_t storey) {
  return {fmt::format("storey {}", storey)};
}

Role roleOf(const Face& face) {
  if (face.isRoof()) {
    return Role::roof;
  }
  return face.surface == Surface::bottom ? Role::slab : Role::wall;
}

/// One for each face. Only the pieces of one block's face are numbered among each other.
std::vector<ElementId> faceIds(const std::vector<DressedFace>& faces) {
  std::map<std::string, std::vector<std::size_t>> pieces;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    pieces[faces[i].face.name].push_back(i);
  }
  std::vector<ElementId> ids(faces.size());
  for (auto& [name, indices] : pieces) {
    std::ranges::stable_sort(indices, {}, [&](std::size_t i) {
      const Frame& frame = faces[i].face.frame;
      return std::pair(inCentimetres(frame.origin.z()), inCentimetres(frame.x.dot(frame.origin)));
    });
    for (std::size_t piece = 0; piece < indices.size(); ++piece) {
      ids[indices[piece]] = {piece == 0 ? name : fmt::format("{} {}", name, piece + 1)};
    }
  }
  return ids;
}

/// The index of the wall nearest to a point; the number of faces if there is no wall.
std::size_t nearestWall(const std::vector<DressedFace>& faces, const Vec3& point) {
  std::size_t nearest = faces.size();
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const Face& face = faces[i].face;
    const double distance =
        std::hypot(face.frame.heightOf(point),
                   Box2(Vec2::Zero(), face.size).exteriorDistance(face.frame.toPlane(point)));
    if (roleOf(face) == Role::wall && distance < least) {
      nearest = i;
      least = distance;
    }
  }
  return nearest;
}

/// For each face. A mesh's windows and doors are derived from no face, and go to the nearest wall.
std::vector<std::vector<Opening>> openingsByFace(const Elements& elements) {
  std::vector<std::vector<Opening>> openings;
  for (const DressedFace& dressed : elements.faces) {
    std::erase_if(openings.emplace_back(openingsOf(elements, dressed)),
                  [&](const Opening& opening) {
                    return !beginsCell(elements, elements.instances[opening.instance]);
                  });
  }
  const std::vector<std::size_t> faces = elements.facesOfInstances();
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const Instance& instance = elements.instances[i];
    if (faces[i] < openings.size() || !isOpening(elements.terminalOf(instance))) {
      continue;
    }
    if (const std::size_t wall = nearestWall(elements.faces, instance.centre());
        wall < openings.size()) {
      const Frame& frame = elements.faces[wall].face.frame;
      Eigen::Matrix3f edges;
      edges << instance.x, instance.y, instance.z;
      const Vec2 half = Vec2((frame.x.transpose() * edges.cast<double>()).lpNorm<1>(),
                             (frame.y.transpose() * edges.cast<double>()).lpNorm<1>()) /
                        2;
      const Vec2 middle = frame.toPlane(instance.centre());
      openings[wall].push_back(
          {elements.terminalOf(instance).kind, {middle - half, middle + half}, 0, i});
    }
  }
  return openings;
}

void addOpenings(const DressedFace& dressed, const ElementId& wall, std::vector<Opening> openings,
                 const std::vector<Storey>& storeys, std::vector<Element>& list) {
  const Frame& frame = dressed.face.frame;
  std::ranges::stable_sort(openings, {}, [](const Opening& opening) {
    return std::pair(inCentimetres(opening.box.center().x()),
                     inCentimetres(opening.box.center().y()));
  });
  std::map<std::size_t, std::size_t> bays;
  for (const Opening& opening : openings) {
    const std::size_t storey = storeyAt(storeys, frame.toWorld(opening.box.center()).z());
    list.push_back({.id = {fmt::format("{}/storey {}/bay {}", wall.path, storey, bays[storey]++)},
                    .role = opening.kind == CellKind::door ? Role::door : Role::window,
                    .host = wall,
                    .provenance = dressed.opening_provenance,
                    .storey = storey,
                    .frame = frame,
                    .outline = {ringOf(opening.box)}});
  }
}

}  // namespace

std::vector<Element> listElements(const Elements& elements) {
  // A face belongs to the storey just above its foot, but a roof to the one that it covers.
  constexpr double hair_m = 0.01;
  const std::vector<Storey> storeys = storeysOf(elements);
  std::vector<Element> list;
  for (std::size_t i = 0; i < storeys.size(); ++i) {
    const Storey& storey = storeys[i];
    Element element{.id = storeyId(i),
                    .role = Role::storey,
                    .provenance = storey.provenance,
                    .storey = i,
                    .frame = {.origin = storey.level_m * Vec3::UnitZ()},
                    .outline = floorPlan(elements.solids, storey.level_m + storey.height_m / 2)};
    list.push_back(element);
    element.host = std::exchange(element.id, {element.id.path + "/slab"});
    element.role = Role::slab;
    list.push_back(std::move(element));
  }
  const std::vector<ElementId> ids = faceIds(elements.faces);
  std::vector<std::vector<Opening>> openings = openingsByFace(elements);
  for (std::size_t i = 0; i < elements.faces.size(); ++i) {
    const DressedFace& dressed = elements.faces[i];
    const Face& face = dressed.face;
    const std::size_t storey =
        storeyAt(storeys, face.frame.origin.z() + (face.isRoof() ? -hair_m : hair_m));
    list.push_back({.id = ids[i],
                    .role = roleOf(face),
                    .host = storeys.empty() ? std::nullopt : std::optional(storeyId(storey)),
                    .provenance = dressed.provenance,
                    .storey = storey,
                    .frame = face.frame,
                    .outline = face.outline()});
    addOpenings(dressed, ids[i], std::move(openings[i]), storeys, list);
  }
  return list;
}

}  // namespace mullion::inline core
