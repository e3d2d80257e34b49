#include "core/massing/volume.h"

#include <algorithm>
#include <limits>

#include "core/massing/contours.h"

namespace mullion::inline core {

Volume::Volume(const Solid& solid) : bounds_(solid.bounds()) {
  if (solid.kind != BlockKind::prism) {
    std::vector<Plane>& part = parts_.emplace_back();
    for (const SolidFace& face : solid.faces) {
      part.emplace_back(solid.normalOf(face), solid.vertices[face.loops[0][0]]);
    }
    return;
  }
  for (const Ring& piece : trapezoids(planOf(solid))) {
    std::vector<Plane>& part = parts_.emplace_back();
    part.emplace_back(Vec3::UnitZ(), bounds_.max());
    part.emplace_back(-Vec3::UnitZ(), bounds_.min());
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Vec2 edge = piece[(i + 1) % piece.size()] - piece[i];
      if (edge.norm() > 1e-6) {
        part.emplace_back(Vec3(edge.y(), -edge.x(), 0).normalized(),
                          Vec3(piece[i].x(), piece[i].y(), 0));
      }
    }
  }
}

bool Volume::contains(const Vec3& point) const {
  return std::ranges::any_of(parts_, [&](const std::vector<Plane>& part) {
    return std::ranges::all_of(
        part, [&](const Plane& plane) { return plane.signedDistance(point) <= 1e-9; });
  });
}

bool Volume::contains(const Box3& box) const {
  constexpr double hair_m = 1e-9;
  if ((box.min().array() < bounds_.min().array() - hair_m).any() ||
      (box.max().array() > bounds_.max().array() + hair_m).any()) {
    return false;
  }
  return std::ranges::any_of(parts_, [&](const std::vector<Plane>& part) {
    return std::ranges::all_of(part, [&](const Plane& plane) {
      return plane.signedDistance(box.center()) + plane.normal().cwiseAbs().dot(box.sizes()) / 2 <=
             hair_m;
    });
  });
}

void Volume::addSection(const Frame& frame, const Box2& window, double height,
                        Region& rings) const {
  const Vec3 origin = frame.origin + height * frame.normal;
  for (const std::vector<Plane>& part : parts_) {
    Ring ring = ringOf(window);
    for (const Plane& plane : part) {
      ring = clipConvex(ring, {plane.normal().dot(frame.x), plane.normal().dot(frame.y)},
                        -plane.signedDistance(origin));
    }
    if (!ring.empty()) {
      rings.push_back(std::move(ring));
    }
  }
}

double Volume::hit(const Vec3& origin, const Vec3& direction) const {
  double nearest = std::numeric_limits<double>::infinity();
  // Most rays miss the ball round it, which takes no division to tell.
  const Vec3 aside = (bounds_.center() - origin).cross(direction);
  if (aside.squaredNorm() > 0.251 * bounds_.sizes().squaredNorm() * direction.squaredNorm()) {
    return nearest;
  }
  for (const std::vector<Plane>& part : parts_) {
    double enter = 0;
    double leave = nearest;
    for (const Plane& plane : part) {
      const double approach = plane.normal().dot(direction);
      const double distance = plane.signedDistance(origin);
      if (approach < 0) {
        enter = std::max(enter, -distance / approach);
      } else if (approach > 0) {
        leave = std::min(leave, -distance / approach);
      } else if (distance > 0) {
        leave = -1;
      }
      if (enter > leave) {
        break;
      }
    }
    if (enter <= leave) {
      nearest = enter;
    }
  }
  return nearest;
}

std::vector<Volume> volumesOf(const std::vector<Solid>& solids) {
  return {solids.begin(), solids.end()};
}

}  // namespace mullion::inline core
