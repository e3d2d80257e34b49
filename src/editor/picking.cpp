#include "editor/picking.h"

#include <algorithm>

#include "core/grammar/face_choice.h"
#include "core/grammar/program.h"

namespace mullion::editor {

std::optional<FaceHit> pickFace(const DerivedBuildings& scene, const Sight& sight, const Vec2& at) {
  const Vec3& eye = sight.camera.pose.centre;
  const Vec3 ray = sight.rayAt(at);
  std::optional<FaceHit> hit;
  double nearest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < scene.buildings().size(); ++i) {
    for (const Solid& solid : scene.buildings()[i].solids) {
      const double range = sight.isNear(at, solid.bounds()) ? Volume(solid).hit(eye, ray) : 0;
      if (range <= 0 || range >= nearest - 1e-6) {
        continue;
      }
      nearest = range;
      const Vec3 point = eye + range * ray;
      const auto face = std::ranges::min_element(solid.faces, {}, [&](const SolidFace& candidate) {
        const Frame frame = solid.frameOf(candidate);
        const bool is_within = contains(solid.regionOf(candidate, frame), frame.toPlane(point));
        return std::abs(frame.heightOf(point)) + (is_within ? 0 : 1e-3);
      });
      hit = {i, solid.name, face->name, point};
    }
  }
  return hit;
}

std::optional<EdgeHit> pickEdge(const DerivedBuildings& scene, const Sight& sight, const Vec2& at) {
  std::optional<EdgeHit> hit;
  double nearest = reach_px;
  for (std::size_t i = 0; i < scene.buildings().size(); ++i) {
    if (!sight.isNear(at, boundsOf(scene.buildings()[i].solids))) {
      continue;
    }
    for (const SeenLine& edge : seenEdges(sight, scene.buildings()[i].solids)) {
      // Of two edges in one place, as a wall's top and its roof's foot, the earlier block's wins.
      if (const double distance = edge.distanceTo(at); distance < nearest - 0.01) {
        nearest = distance;
        hit = {i, edge};
      }
    }
  }
  return hit;
}

Vec3 pickPivot(const DerivedBuildings& scene, const Sight& sight, const Vec2& at) {
  if (const std::optional<FaceHit> hit = pickFace(scene, sight, at)) {
    return hit->point;
  }
  const Vec3& eye = sight.camera.pose.centre;
  const double range =
      std::max((scene.bounds().isEmpty() ? eye : Vec3(scene.bounds().center() - eye)).norm(), 1.0);
  const std::optional<Vec2> ground = sight.onPlane(at, Frame());
  // Near the horizon the ground is too far away to turn about.
  return ground && (Frame().toWorld(*ground) - eye).norm() < 1.5 * range
             ? Frame().toWorld(*ground)
             : Vec3(eye + range * sight.rayAt(at));
}

std::optional<std::size_t> instanceAt(const DerivedBuilding& building, const Vec3& point) {
  constexpr double near_m = 0.05;
  for (std::size_t i = 0; i < building.trace.origins.size(); ++i) {
    const Instance& instance = building.model->instances[i];
    const Eigen::Vector3f offset = point.cast<float>() - instance.origin;
    const Vec2 place(offset.dot(instance.x) / instance.x.squaredNorm(),
                     offset.dot(instance.y) / instance.y.squaredNorm());
    if (building.trace.origins[i].face && Box2(Vec2::Zero(), Vec2::Ones()).contains(place) &&
        std::abs(offset.dot(instance.x.cross(instance.y).normalized())) < near_m &&
        (instance.outline == Instance::whole ||
         contains(building.model->outlines[instance.outline], place))) {
      return i;
    }
  }
  return std::nullopt;
}

Ring outlineOf(const Instance& instance, const Sight& sight) {
  const Frame unit{instance.origin.cast<double>(), instance.x.cast<double>(),
                   instance.y.cast<double>(), instance.x.cross(instance.y).cast<double>()};
  return unit.heightOf(sight.camera.pose.centre) > 0
             ? sight.outline(unit, ringOf(Box2(Vec2::Zero(), Vec2::Ones())))
             : Ring();
}

std::optional<CellPlace> placeOf(const DerivedBuilding& building, const Vec3& point) {
  const std::optional<std::size_t> instance = instanceAt(building, point);
  if (!instance || !building.trace.origins[*instance].face) {
    return std::nullopt;
  }
  const Trace::Origin& origin = building.trace.origins[*instance];
  const Face& face = building.trace.faces[*origin.face];
  CellPlace place{face.name,          face.surface, profileOf(face),
                  origin.floors_line, origin.floor, origin.repetition};
  for (std::uint32_t call = origin.call; call > 0 && building.style;
       call = building.trace.calls[call].caller) {
    place.rules.insert(place.rules.begin(),
                       building.style->program().rules[building.trace.calls[call].rule].name);
  }
  return place;
}

std::string ruleOf(const DerivedBuilding& building, const Style& style, std::size_t instance) {
  const std::vector<Program::Rule>& rules = style.program().rules;
  const std::vector<Trace::Call>& calls = building.trace.calls;
  std::uint32_t call = building.trace.origins[instance].call;
  while (call > 0 && rules[calls[call].rule].code.back().kind == Instruction::Kind::insert) {
    call = calls[call].caller;
  }
  return rules[calls[call].rule].name;
}

const Solid* shownSolid(const DerivedBuildings& scene, std::size_t building,
                        const std::string& block) {
  const std::vector<Solid>& solids = scene.buildings().at(building).solids;
  const auto found = std::ranges::find(solids, block, &Solid::name);
  return found == solids.end() ? nullptr : &*found;
}

}  // namespace mullion::editor
