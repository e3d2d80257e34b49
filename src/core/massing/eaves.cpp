#include "core/massing/eaves.h"

#include <algorithm>

#include "core/massing/contours.h"
#include "core/massing/solid_index.h"

namespace mullion::inline core {
namespace {

constexpr double flush_m = 0.05;

Vec3 outwardOf(const Solid& roof, const SolidFace& slope) {
  const Vec3 normal = roof.normalOf(slope);
  return Vec3(normal.x(), normal.y(), 0).normalized();
}

bool isFlush(const Solid& roof, const SolidFace& face, const std::vector<const Solid*>& solids) {
  if (face.role != FaceRole::slope || roof.plain) {
    return false;
  }
  // A slope's outline begins with its foot.
  const Vec3& left = roof.vertices[face.loops[0][0]];
  const Vec3& right = roof.vertices[face.loops[0][1]];
  const Vec2 step = flush_m * outwardOf(roof, face).head<2>();
  std::vector<Region> plans;
  for (const Solid* solid : solids) {
    if (hasFloors(*solid) && std::abs(solid->bounds().max().z() - left.z()) < flush_m) {
      plans.push_back(planOf(*solid));
    }
  }
  const auto is_over_block = [&](const Vec2& point) {
    return std::ranges::any_of(plans, [&](const Region& plan) { return contains(plan, point); });
  };
  return std::ranges::any_of(std::array{0.1, 0.5, 0.9}, [&](double part) {
    const Vec2 point = (left + part * (right - left)).head<2>();
    return is_over_block(point - step) && !is_over_block(point + step);
  });
}

}  // namespace

bool endsFlush(const Solid& roof, const std::vector<Solid>& solids) {
  std::vector<const Solid*> all(solids.size());
  std::ranges::transform(solids, all.begin(), [](const Solid& solid) { return &solid; });
  return std::ranges::any_of(roof.faces,
                             [&](const SolidFace& face) { return isFlush(roof, face, all); });
}

std::vector<Solid> withEaves(const std::vector<Solid>& solids, double reach_m) {
  std::vector<Solid> widened = solids;
  if (reach_m <= 0) {
    return widened;
  }
  const SolidIndex index(solids);
  for (std::size_t i = 0; i < solids.size(); ++i) {
    std::vector<const Solid*> neighbours;
    for (const std::size_t other : index.near(solids[i].bounds(), 2 * flush_m)) {
      neighbours.push_back(&solids[other]);
    }
    for (const SolidFace& face : solids[i].faces) {
      if (isFlush(solids[i], face, neighbours)) {
        for (const int end : {0, 1}) {
          widened[i].vertices[face.loops[0][end]] += reach_m * outwardOf(solids[i], face);
        }
      }
    }
  }
  return widened;
}

}  // namespace mullion::inline core
