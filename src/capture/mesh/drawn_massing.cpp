#include "capture/mesh/drawn_massing.h"

#include <algorithm>
#include <map>

#include "core/base/rounding.h"
#include "core/geometry/polygon.h"

namespace mullion::mesh {
namespace {

constexpr double same_level_m = 0.005;
constexpr double least_storey_m = 2;
constexpr std::size_t most_drawn_levels = 60;
constexpr std::size_t most_triangles = 20'000;

/// The level triangles at each height, in plan, counter-clockwise.
using Levels = std::map<double, Region>;

Vec2 inPlan(const Vec3& point) {
  return {point.x(), -point.z()};
}

std::optional<Levels> levelsOf(const Soup& soup) {
  Levels levels{{boundsOf(soup).min().y(), {}}};
  for (const Triangle& triangle : soup) {
    const double tilt = std::abs(triangle.span().normalized().y());
    if (tilt < 0.01) {
      continue;
    }
    const double height = triangle.centre().y();
    const auto near = levels.lower_bound(height - least_storey_m);
    const bool is_known = near != levels.end() && near->first < height + least_storey_m;
    if (tilt < 0.9999 || (is_known && std::abs(near->first - height) > same_level_m)) {
      return std::nullopt;
    }
    Ring& ring = levels[is_known ? near->first : height].emplace_back(3);
    for (int i = 0; i < 3; ++i) {
      ring[i] = inPlan(triangle.at(i));
    }
    if (signedArea(ring) < 0) {
      std::ranges::reverse(ring);
    }
  }
  return levels;
}

/// The region outside all walls at a height. Normals cannot be trusted, so this is how an overhang
/// is recognised.
Region outsideAt(const Soup& soup, double height) {
  constexpr double half_wall_m = 0.002;
  Region walls;
  for (const Triangle& triangle : soup) {
    Ring ends;
    for (int i = 0; i < 3; ++i) {
      const Vec3 from = triangle.at(i);
      const Vec3 to = triangle.at((i + 1) % 3);
      if ((from.y() < height) != (to.y() < height)) {
        ends.push_back(inPlan(from + (to - from) * (height - from.y()) / (to.y() - from.y())));
      }
    }
    if (ends.size() == 2) {
      const Vec2 along = half_wall_m * (ends[1] - ends[0]).normalized();
      const Vec2 left(-along.y(), along.x());
      walls.push_back({ends[0] - along - left, ends[1] + along - left, ends[1] + along + left,
                       ends[0] - along + left});
    }
  }
  const Box3 bounds = boundsOf(soup);
  const Box2 all = Box2(inPlan(bounds.min())).extend(inPlan(bounds.max()));
  const std::vector<Region> spaces =
      islandsOf(subtract({ringOf(Box2(all.min().array() - 1, all.max().array() + 1))}, walls));
  return std::ranges::max(spaces, {},
                          [](const Region& space) { return signedArea(space.front()); });
}

struct Prism {
  Region plan;
  double foot = 0;
  double top = 0;
};

/// From the top down.
std::vector<Prism> prismsOf(const Soup& soup, const Levels& levels) {
  std::vector<Prism> prisms;
  Region above;
  for (auto level = levels.rbegin(); std::next(level) != levels.rend(); ++level) {
    above.insert(above.end(), level->second.begin(), level->second.end());
    const double foot = std::next(level)->first;
    for (const Region& plan : islandsOf(straightened(
             subtract(unite(above), outsideAt(soup, (foot + level->first) / 2)), 0.01))) {
      const auto same = std::ranges::find_if(prisms, [&](const Prism& prism) {
        return prism.foot == level->first && subtract(plan, prism.plan).empty() &&
               subtract(prism.plan, plan).empty();
      });
      (same != prisms.end() ? *same : prisms.emplace_back(Prism{plan, 0, level->first})).foot =
          foot;
    }
  }
  return prisms;
}

}  // namespace

std::optional<Massing> drawnMassingOf(const Assembly& assembly) {
  const Soup soup = assembly.soup();
  std::optional<Levels> levels = soup.size() <= most_triangles ? levelsOf(soup) : std::nullopt;
  // The level faces do not account for walls that rise past the top face, or have no top.
  if (!levels || levels->size() > most_drawn_levels ||
      levels->rbegin()->first < boundsOf(soup).max().y() - same_level_m) {
    return std::nullopt;
  }
  std::vector<Prism> prisms = prismsOf(soup, *levels);
  std::ranges::stable_sort(prisms, {}, &Prism::foot);
  if (prisms.empty() || prisms.size() > 4 * most_drawn_levels ||
      !std::ranges::all_of(prisms, isSimple, &Prism::plan)) {
    return std::nullopt;
  }
  Massing massing;
  for (const auto& [plan, foot, top] : prisms) {
    const bool is_first = massing.blocks.empty();
    const double base = toMillimetres(foot) - (is_first ? 0 : toMillimetres(prisms.front().foot));
    Block& block = massing.blocks.emplace_back(
        Block{.name = is_first ? "main" : fmt::format("block{}", massing.blocks.size()),
              .kind = BlockKind::prism,
              .parent = is_first ? "" : "main",
              .size = {0.0, 0.0, toMillimetres(toMillimetres(top) - toMillimetres(foot))},
              .position = {0.0, 0.0, toMillimetres(base)},
              .turn = is_first ? degrees(assembly.turn_radians) : 0});
    for (const Ring& ring : plan) {
      std::ranges::transform(
          ring, std::back_inserter(block.footprint.emplace_back()), [&](const Vec2& corner) {
            return std::array<Expression, 2>{toMillimetres(corner.x()), toMillimetres(corner.y())};
          });
    }
  }
  return massing;
}

}  // namespace mullion::mesh
