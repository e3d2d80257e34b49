#include "synthetic/shapes.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace mullion::synthetic {
namespace {

std::vector<Vec2> cornersOf(const Box2& area) {
  return {area.min(), area.corner(Box2::BottomRight), area.max(), area.corner(Box2::TopLeft)};
}

void addCap(Scene& scene, const Frame& frame, const std::vector<Vec2>& outline, double z,
            MaterialId material) {
  std::vector<Vec3> corners;
  corners.reserve(outline.size());
  for (const Vec2& corner : outline) {
    corners.push_back(pointIn(frame, corner.x(), corner.y(), z));
  }
  scene.addPolygon(corners, material);
}

void addSides(Scene& scene, const Frame& frame, const std::vector<Vec2>& outline, double back,
              double front, MaterialId material) {
  for (std::size_t index = 0; index < outline.size(); ++index) {
    const Vec2& a = outline[index];
    const Vec2& b = outline[(index + 1) % outline.size()];
    scene.addPolygon({pointIn(frame, a.x(), a.y(), back), pointIn(frame, b.x(), b.y(), back),
                      pointIn(frame, b.x(), b.y(), front), pointIn(frame, a.x(), a.y(), front)},
                     material);
  }
}

Vec2 rightOf(const Vec2& from, const Vec2& to) {
  return Vec2(to.y() - from.y(), from.x() - to.x()).normalized();
}

/// How a corner of the path moves when both its sides move outwards by one.
Vec2 mitre(const std::vector<Vec2>& path, std::size_t index) {
  const std::size_t last = path.size() - 1;
  const bool closed = path.front() == path.back();
  const std::size_t side_before = index > 0 ? index - 1 : (closed ? last - 1 : 0);
  const std::size_t side_after = index < last ? index : (closed ? 0 : last - 1);
  const Vec2 before = rightOf(path[side_before], path[side_before + 1]);
  const Vec2 after = rightOf(path[side_after], path[side_after + 1]);
  return (before + after) / (1 + before.dot(after));
}

}  // namespace

Frame wallFrame(const Vec2& left, const Vec2& right) {
  const Vec2 normal = rightOf(left, right);
  return {.origin = {left.x(), left.y(), 0},
          .x = {-normal.y(), normal.x(), 0},
          .y = {0, 0, 1},
          .normal = {normal.x(), normal.y(), 0}};
}

void addPanel(Scene& scene, const Frame& frame, const Box2& area, double z, MaterialId material) {
  addCap(scene, frame, cornersOf(area), z, material);
}

void addPrism(Scene& scene, const Frame& frame, const std::vector<Vec2>& outline, double back,
              double front, MaterialId material) {
  addCap(scene, frame, outline, back, material);
  addCap(scene, frame, outline, front, material);
  addSides(scene, frame, outline, back, front, material);
}

void addBox(Scene& scene, const Frame& frame, const Box2& area, double back, double front,
            MaterialId material) {
  addPrism(scene, frame, cornersOf(area), back, front, material);
}

void addBar(Scene& scene, const Frame& frame, const Segment2& line, double width, double back,
            double front, MaterialId material) {
  const Vec2 aside = rightOf(line.from, line.to) * (width / 2);
  addPrism(scene, frame, {line.from + aside, line.to + aside, line.to - aside, line.from - aside},
           back, front, material);
}

void addBorder(Scene& scene, const Frame& frame, const Box2& area, double width, double back,
               double front, MaterialId material) {
  const Vec2 inset(width, width);
  const std::vector<Vec2> outer = cornersOf(area);
  const std::vector<Vec2> inner = cornersOf({area.min() + inset, area.max() - inset});
  for (std::size_t index = 0; index < 4; ++index) {
    const std::size_t next = (index + 1) % 4;
    addPrism(scene, frame, {outer[index], outer[next], inner[next], inner[index]}, back, front,
             material);
  }
}

void addWall(Scene& scene, const Frame& frame, const Box2& area, const std::vector<Box2>& openings,
             double depth, MaterialId material) {
  std::set<double> columns = {area.min().x(), area.max().x()};
  std::set<double> rows = {area.min().y(), area.max().y()};
  for (const Box2& opening : openings) {
    columns.insert({opening.min().x(), opening.max().x()});
    rows.insert({opening.min().y(), opening.max().y()});
    addSides(scene, frame, cornersOf(opening), -depth, 0, material);
  }
  for (auto right = std::next(columns.begin()); right != columns.end(); ++right) {
    for (auto top = std::next(rows.begin()); top != rows.end(); ++top) {
      const Box2 cell = rectangle(*std::prev(right), *std::prev(top), *right, *top);
      if (std::ranges::none_of(openings, [&](const Box2& hole) { return hole.contains(cell); })) {
        addPanel(scene, frame, cell, 0, material);
      }
    }
  }
}

void addMoulding(Scene& scene, const std::vector<Vec2>& path, const std::vector<Vec2>& profile,
                 MaterialId material) {
  const auto point = [&](std::size_t corner, std::size_t step) {
    const Vec2 plan = path[corner] + profile[step].x() * mitre(path, corner);
    return Vec3(plan.x(), plan.y(), profile[step].y());
  };
  for (std::size_t corner = 1; corner < path.size(); ++corner) {
    for (std::size_t step = 1; step < profile.size(); ++step) {
      scene.addPolygon({point(corner - 1, step - 1), point(corner, step - 1), point(corner, step),
                        point(corner - 1, step)},
                       material);
    }
  }
}

void addTube(Scene& scene, const Segment3& axis, double from_radius, double to_radius,
             MaterialId material) {
  constexpr int sides = 10;
  const Vec3 along = (axis.to - axis.from).normalized();
  const Vec3 first = along.unitOrthogonal();
  const Vec3 second = along.cross(first);
  const auto spoke = [&](int side) -> Vec3 {
    const double angle = radians(360.0 * side / sides);
    return std::cos(angle) * first + std::sin(angle) * second;
  };
  for (int side = 0; side < sides; ++side) {
    const Vec3 a = spoke(side);
    const Vec3 b = spoke(side + 1);
    scene.addPolygon({axis.from + from_radius * a, axis.from + from_radius * b,
                      axis.to + to_radius * b, axis.to + to_radius * a},
                     material);
  }
}

}  // namespace mullion::synthetic
