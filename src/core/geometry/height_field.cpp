#include "core/geometry/height_field.h"

#include <algorithm>
#include <map>

namespace mullion::inline core {
namespace {

using Eigen::Index;
/// Of the grid, as (y, x), so that the lowest left one comes first.
using Node = std::array<Index, 2>;

constexpr double same_m = 1e-6;

/// Takes one closed way out of the borders, turning left wherever there is a choice.
Ring takeRing(std::multimap<Node, Node>& borders, const HeightField& field) {
  const Node start = borders.begin()->first;
  Ring ring;
  Node at = start;
  Vec2 heading(0, -1);
  const auto way_of = [](const std::pair<const Node, Node>& border) {
    return Vec2(border.second[1] - border.first[1], border.second[0] - border.first[0]);
  };
  while (ring.empty() || at != start) {
    const auto [first, last] = borders.equal_range(at);
    const auto next = std::max_element(first, last, [&](const auto& one, const auto& other) {
      return cross(heading, way_of(one)) < cross(heading, way_of(other));
    });
    if (way_of(*next) != heading) {
      ring.emplace_back(field.lines[0][at[1]], field.lines[1][at[0]]);
    }
    heading = way_of(*next);
    at = next->second;
    borders.erase(next);
  }
  return ring;
}

}  // namespace

HeightField HeightField::windingOf(const Region& rings) {
  HeightField field;
  for (int axis = 0; axis < 2; ++axis) {
    std::vector<double>& lines = field.lines[axis];
    for (const Ring& ring : rings) {
      std::ranges::transform(ring, std::back_inserter(lines),
                             [&](const Vec2& corner) { return corner[axis]; });
    }
    std::ranges::sort(lines);
    lines.erase(
        std::ranges::unique(lines, [](double a, double b) { return b - a < same_m; }).begin(),
        lines.end());
  }
  field.heights.setZero(std::ssize(field.lines[0]) - 1, std::ssize(field.lines[1]) - 1);
  for (const Ring& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Index from = field.lineAt(1, ring[i].y(), 2 * same_m);
      const Index to = field.lineAt(1, ring[(i + 1) % ring.size()].y(), 2 * same_m);
      field.heights.block(0, std::min(from, to), field.lineAt(0, ring[i].x(), 2 * same_m),
                          std::abs(to - from)) += to > from ? 1 : -1;
    }
  }
  return field;
}

HeightField HeightField::prism(const Ring& plan, double height) {
  HeightField field = windingOf({plan});
  field.heights =
      field.heights.unaryExpr([&](double turns) { return turns > 0 ? height : outside; });
  return field;
}

Box2 HeightField::bounds() const {
  return {Vec2(lines[0].front(), lines[1].front()), Vec2(lines[0].back(), lines[1].back())};
}

Box2 HeightField::cell(Index x, Index y) const {
  return {Vec2(lines[0][x], lines[1][y]), Vec2(lines[0][x + 1], lines[1][y + 1])};
}

double HeightField::heightAt(const Vec2& point) const {
  const Index x = std::ranges::upper_bound(lines[0], point.x()) - lines[0].begin() - 1;
  const Index y = std::ranges::upper_bound(lines[1], point.y()) - lines[1].begin() - 1;
  return x >= 0 && y >= 0 && x < heights.rows() && y < heights.cols() ? heights(x, y) : outside;
}

std::vector<double> HeightField::levels() const {
  std::vector<double> levels;
  for (const double height : heights.reshaped()) {
    if (height > 0 && std::ranges::find(levels, height) == levels.end()) {
      levels.push_back(height);
    }
  }
  std::ranges::sort(levels);
  return levels;
}

Region HeightField::contourAbove(double height) const {
  const auto is_in = [&](Index x, Index y) {
    return x >= 0 && y >= 0 && x < heights.rows() && y < heights.cols() && heights(x, y) > height;
  };
  constexpr std::array<Node, 4> corners{{{0, 0}, {0, 1}, {1, 1}, {1, 0}}};
  constexpr std::array<Node, 4> beyond{{{-1, 0}, {0, 1}, {1, 0}, {0, -1}}};
  std::multimap<Node, Node> borders;
  for (Index cell = 0; cell < heights.size(); ++cell) {
    const Index x = cell % heights.rows();
    const Index y = cell / heights.rows();
    for (std::size_t side = 0; side < 4 && is_in(x, y); ++side) {
      if (const Node& next = corners[(side + 1) % 4];
          !is_in(x + beyond[side][1], y + beyond[side][0])) {
        borders.insert({{y + corners[side][0], x + corners[side][1]}, {y + next[0], x + next[1]}});
      }
    }
  }
  Region contour;
  while (!borders.empty()) {
    contour.push_back(takeRing(borders, *this));
  }
  return contour;
}

double HeightField::builtAt(Index x, Index y) const {
  return x >= 0 && y >= 0 && x < heights.rows() && y < heights.cols() ? std::max(heights(x, y), 0.0)
                                                                      : 0;
}

int HeightField::corners() const {
  int count = 0;
  for (Index y = 0; y <= heights.cols(); ++y) {
    for (Index x = 0; x <= heights.rows(); ++x) {
      const double twist =
          builtAt(x, y) - builtAt(x - 1, y) - builtAt(x, y - 1) + builtAt(x - 1, y - 1);
      count += std::abs(twist) > same_m ? 1 : 0;
    }
  }
  return count;
}

double HeightField::eaves() const {
  double length = 0;
  for (Index y = 0; y <= heights.cols(); ++y) {
    for (Index x = 0; x <= heights.rows(); ++x) {
      length += builtAt(x, y) != builtAt(x - 1, y) ? lines[1][y + 1] - lines[1][y] : 0;
      length += builtAt(x, y) != builtAt(x, y - 1) ? lines[0][x + 1] - lines[0][x] : 0;
    }
  }
  return length;
}

double HeightField::bareArea() const {
  double bare = 0;
  for (Index i = 0; i < heights.size(); ++i) {
    bare += heights(i) == 0 ? cell(i % heights.rows(), i / heights.rows()).volume() : 0;
  }
  return bare;
}

bool HeightField::hides(const Vec3& point, const Vec3& eye) const {
  const Vec3 way = eye - point;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double line : lines[axis]) {
      // Just inside each cell that the ray enters.
      if (const double part = (line - point[axis]) / way[axis] + same_m; part > 0 && part < 1) {
        if (const Vec3 at = point + part * way; heightAt(at.head<2>()) > at.z()) {
          return true;
        }
      }
    }
  }
  return heightAt(point.head<2>()) > point.z();
}

Index HeightField::lineAt(int axis, double place, double reach) {
  std::vector<double>& own = lines[axis];
  place = std::clamp(place, own.front(), own.back());
  const auto nearest =
      std::ranges::min_element(own, {}, [&](double line) { return std::abs(line - place); });
  if (std::abs(*nearest - place) <= reach) {
    return nearest - own.begin();
  }
  const Index index = std::ranges::upper_bound(own, place) - own.begin();
  own.insert(own.begin() + index, place);
  heights = Eigen::ArrayXXd::NullaryExpr(std::ssize(lines[0]) - 1, std::ssize(lines[1]) - 1,
                                         [&](Index x, Index y) {
                                           return heights(axis == 0 && x >= index ? x - 1 : x,
                                                          axis == 1 && y >= index ? y - 1 : y);
                                         })
                .eval();
  return index;
}

void HeightField::level(const Box2& box, const std::array<double, 2>& least_and_most,
                        double reach) {
  const Index x = lineAt(0, box.min().x(), reach);
  const Index y = lineAt(1, box.min().y(), reach);
  const Index width = lineAt(0, std::max(box.max().x(), lines[0][x]), reach) - x;
  const Index depth = lineAt(1, std::max(box.max().y(), lines[1][y]), reach) - y;
  auto block = heights.block(x, y, width, depth);
  block = (block < 0).select(block, block.max(least_and_most[0]).min(least_and_most[1]));
  simplify();
}

void HeightField::simplify() {
  std::array<std::vector<Index>, 2> kept{{{0}, {0}}};
  for (int axis = 0; axis < 2; ++axis) {
    std::vector<double> needed{lines[axis].front()};
    for (Index i = 1; i + 1 < std::ssize(lines[axis]); ++i) {
      if (axis == 0 ? (heights.row(i) != heights.row(i - 1)).any()
                    : (heights.col(i) != heights.col(i - 1)).any()) {
        kept[axis].push_back(i);
        needed.push_back(lines[axis][i]);
      }
    }
    needed.push_back(lines[axis].back());
    lines[axis] = std::move(needed);
  }
  heights = heights(kept[0], kept[1]).eval();
}

}  // namespace mullion::inline core
