#include "core/massing/shapes.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/geometry/polygon.h"

namespace mullion::inline core {
namespace {

constexpr std::array<const char*, 4> side_names{"front", "right", "back", "left"};
// A mansard's usual proportions, as parts of its height.
constexpr double usual_mansard_inset = 0.3;
constexpr double usual_mansard_cap = 0.25;

/// Adds a level rectangle's corners, counter-clockwise from the front left one.
void addRectangle(Solid& solid, const Vec2& size, double z) {
  const Vec2 half = size / 2;
  solid.vertices.insert(solid.vertices.end(), {{-half.x(), -half.y(), z},
                                               {half.x(), -half.y(), z},
                                               {half.x(), half.y(), z},
                                               {-half.x(), half.y(), z}});
}

/// Joins the first rectangle to the second.
void addSides(Solid& solid, FaceRole role) {
  for (int i = 0; i < 4; ++i) {
    solid.faces.push_back({side_names[i], role, {{i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4}}});
  }
}

/// Closes the last rectangle with a ridge along x.
void addRidge(Solid& solid, double length, double z, FaceRole ends, const std::string& prefix) {
  const int base = static_cast<int>(solid.vertices.size()) - 4;
  const int left = base + 4;
  const int right = base + 5;
  solid.vertices.emplace_back(-length / 2, 0, z);
  solid.vertices.emplace_back(length / 2, 0, z);
  solid.faces.push_back({prefix + "front", FaceRole::slope, {{base, base + 1, right, left}}});
  solid.faces.push_back({prefix + "right", ends, {{base + 1, base + 2, right}}});
  solid.faces.push_back({prefix + "back", FaceRole::slope, {{base + 2, base + 3, left, right}}});
  solid.faces.push_back({prefix + "left", ends, {{base + 3, base, left}}});
}

void extrude(Solid& solid, const std::vector<Ring>& rings, double height) {
  SolidFace top{"top", FaceRole::top};
  SolidFace bottom{"bottom", FaceRole::bottom};
  for (const Ring& ring : rings) {
    const int first = static_cast<int>(solid.vertices.size());
    const int count = static_cast<int>(ring.size());
    for (const double z : {0.0, height}) {
      for (const Vec2& point : ring) {
        solid.vertices.emplace_back(point.x(), point.y(), z);
      }
    }
    const bool is_hole = first > 0;
    const bool reversed = (signedArea(ring) < 0) != is_hole;
    for (int i = 0; i < count; ++i) {
      const int from = first + (reversed ? (i + 1) % count : i);
      const int to = first + (reversed ? i : (i + 1) % count);
      solid.faces.push_back({fmt::format("side{}", solid.faces.size()),
                             FaceRole::side,
                             {{from, to, to + count, from + count}}});
    }
    std::vector<int>& upper = top.loops.emplace_back(count);
    std::vector<int>& lower = bottom.loops.emplace_back(count);
    std::iota(upper.begin(), upper.end(), first + count);
    std::iota(lower.begin(), lower.end(), first);
    std::ranges::reverse(reversed ? upper : lower);
  }
  solid.faces.push_back(std::move(top));
  solid.faces.push_back(std::move(bottom));
}

std::vector<Ring> footprintOf(const Block& block, const NamedValues& values) {
  constexpr int most_sides = 1024;
  std::vector<Ring> rings;
  if (block.kind != BlockKind::prism) {
    if (block.sides < 3 || block.sides > most_sides) {
      fail("a {} has 3 to {} sides, not {}", block_kinds[block.kind], most_sides, block.sides);
    }
    const Vec2 radii = Vec2(block.size[0].evaluate(values), block.size[1].evaluate(values)) / 2;
    Ring& ring = rings.emplace_back();
    for (int i = 0; i < block.sides; ++i) {
      const double angle = radians(360 * (i - 0.5) / block.sides);
      ring.emplace_back(radii.x() * std::sin(angle), -radii.y() * std::cos(angle));
    }
    return rings;
  }
  for (const ExpressionRing& points : block.footprint) {
    Ring& ring = rings.emplace_back();
    for (const auto& [x, y] : points) {
      ring.emplace_back(x.evaluate(values), y.evaluate(values));
    }
  }
  if (rings.empty() || std::ranges::any_of(rings, [](const Ring& r) { return r.size() < 3; })) {
    fail("a prism's footprint, and each hole in it, needs at least 3 points");
  }
  return rings;
}

double valueOr(const std::optional<Expression>& given, const NamedValues& values, double usual) {
  return given ? given->evaluate(values) : usual;
}

void addMansard(Solid& solid, const Block& block, const NamedValues& values, const Vec2& plan,
                double height) {
  const double inset =
      valueOr(block.inset, values, std::min(usual_mansard_inset * height, plan.minCoeff() / 4));
  const Vec2 upper = plan.array() - 2 * inset;
  addRectangle(solid, upper, height - valueOr(block.cap, values, usual_mansard_cap * height));
  addSides(solid, FaceRole::slope);
  addRidge(solid, upper.x() - upper.minCoeff(), height, FaceRole::slope, "upper_");
}

void addCone(Solid& solid, const Block& block, const NamedValues& values, double height) {
  extrude(solid, footprintOf(block, values), height);
  const double apothem =
      block.size[1].evaluate(values) / 2 * std::cos(radians(180.0 / block.sides));
  const double scale = 1 - valueOr(block.inset, values, apothem) / apothem;
  for (int i = 0; i < block.sides; ++i) {
    solid.vertices[block.sides + i].head<2>() *= scale;
    solid.faces[i].role = FaceRole::slope;
    if (!block.inset) {
      solid.faces[i].loops[0] = {i, (i + 1) % block.sides, block.sides};
    }
  }
  if (!block.inset) {
    solid.vertices.resize(block.sides + 1);
    solid.faces.erase(solid.faces.begin() + block.sides);
  }
}

}  // namespace

Solid shapeOf(const Block& block, const NamedValues& values) {
  Solid solid{.name = block.name,
              .kind = block.kind,
              .plain = block.plain,
              .party_walls = block.party_walls};
  const double height = block.size[2].evaluate(values);
  if (block.kind == BlockKind::prism || block.kind == BlockKind::cylinder) {
    extrude(solid, footprintOf(block, values), height);
    return solid;
  }
  if (block.kind == BlockKind::cone) {
    addCone(solid, block, values, height);
    return solid;
  }
  const Vec2 plan(block.size[0].evaluate(values), block.size[1].evaluate(values));
  addRectangle(solid, plan, 0);
  if (block.kind == BlockKind::box) {
    addRectangle(solid, plan, height);
    addSides(solid, FaceRole::side);
    solid.faces.push_back({"top", FaceRole::top, {{4, 5, 6, 7}}});
  } else if (block.kind == BlockKind::pyramid) {
    solid.vertices.emplace_back(0, 0, height);
    for (int i = 0; i < 4; ++i) {
      solid.faces.push_back({side_names[i], FaceRole::slope, {{i, (i + 1) % 4, 4}}});
    }
  } else if (block.kind == BlockKind::gable) {
    addRidge(solid, plan.x(), height, FaceRole::gable, "");
  } else if (block.kind == BlockKind::hip) {
    const double inset = valueOr(block.inset, values, plan.minCoeff() / 2);
    // Ends that have passed each other keep a ridge, which marks may name.
    constexpr double stub_m = 0.01;
    const double ridge = plan.x() - 2 * inset;
    addRidge(solid, ridge < -1e-6 ? stub_m : ridge, height, FaceRole::slope, "");
  } else {
    addMansard(solid, block, values, plan, height);
  }
  solid.faces.push_back({"bottom", FaceRole::bottom, {{3, 2, 1, 0}}});
  return solid;
}

}  // namespace mullion::inline core
