#include "workflows/district/roofs.h"

#include <algorithm>
#include <map>

#include "core/base/rounding.h"
#include "core/geometry/segments.h"

namespace mullion::district {
namespace {

constexpr double least_wing_m = 2.5;

/// In the frame whose x is `way`.
Region turnedTo(Region region, const Vec2& way) {
  for (Ring& ring : region) {
    for (Vec2& point : ring) {
      point = Vec2(way.dot(point), cross(way, point));
    }
  }
  return region;
}

Wing wingOf(const Box2& box, const Vec2& way) {
  const Vec2 across(-way.y(), way.x());
  const Vec2 middle = box.center().x() * way + box.center().y() * across;
  return box.sizes().x() >= box.sizes().y() ? Wing{middle, way, box.sizes()}
                                            : Wing{middle, across, box.sizes().reverse()};
}

Ring ringOf(const Wing& wing) {
  Ring ring = turnedTo({mullion::ringOf(Box2(-wing.size / 2, wing.size / 2))},
                       {wing.way.x(), -wing.way.y()})
                  .front();
  for (Vec2& corner : ring) {
    corner += wing.middle;
  }
  return ring;
}

/// The box about what the outline has inside a window.
Box2 intrusionOf(const std::vector<Segment2>& edges, const Box2& window) {
  Box2 box;
  for (const auto& [from, to] : edges) {
    box.extend(boundsOf({clipConvex({from, to, to}, window)}));
  }
  return box;
}

/// From an edge inwards to the first wall, and then both ways along it.
Wing wingBehind(const Segment2& edge, const Region& footprint) {
  constexpr double slack_m = 0.6;
  const Vec2 way = (edge.to - edge.from).normalized();
  const Region turned = turnedTo(footprint, way);
  const std::vector<Segment2> edges = sidesOf(turned);
  const Box2 all = boundsOf(turned);
  const double left = way.dot(edge.from);
  const double right = way.dot(edge.to);
  const double foot = cross(way, edge.from);
  const auto within = [&](double x0, double y0, double x1, double y1) {
    return intrusionOf(edges, Box2(Vec2(x0, y0), Vec2(x1, y1)));
  };
  const double top =
      std::min(all.max().y(),
               within(left + slack_m, foot + slack_m, right - slack_m, all.max().y()).min().y());
  const double from =
      within(all.min().x() - 1, foot + slack_m, left + slack_m, top - slack_m).max().x();
  const double to =
      within(right - slack_m, foot + slack_m, all.max().x() + 1, top - slack_m).min().x();
  return wingOf({Vec2(std::clamp(from, all.min().x(), left), foot),
                 Vec2(std::clamp(to, right, all.max().x()), top)},
                way);
}

std::vector<Block> domeOn(Block block, const Wing& wing, double rise_m) {
  constexpr int steps = 5;
  block.kind = BlockKind::cone;
  block.sides = 16;
  std::vector<Block> blocks;
  for (int step = 0; step < steps; ++step) {
    const double low = radians(90.0 * step / steps);
    const double high = radians(90.0 * (step + 1) / steps);
    const Vec2 size = wing.size * std::cos(low);
    const double base = toMillimetres(rise_m * std::sin(low));
    block.size = {toMillimetres(size.x()), toMillimetres(size.y()),
                  toMillimetres(rise_m * std::sin(high) - base)};
    block.position[2] = base;
    block.inset.reset();
    if (step + 1 < steps) {
      block.inset = toMillimetres(wing.size.y() / 2 * std::cos(radians(180.0 / block.sides)) *
                                  (std::cos(low) - std::cos(high)));
    }
    blocks.push_back(block);
  }
  return blocks;
}

}  // namespace

std::optional<RoofShape> roofShapeOf(std::string_view tag) {
  static const std::map<std::string_view, RoofShape> shapes{
      {"flat", RoofShape::flat},       {"skillion", RoofShape::flat},
      {"gabled", RoofShape::gable},    {"gable", RoofShape::gable},
      {"pitched", RoofShape::gable},   {"saltbox", RoofShape::gable},
      {"round", RoofShape::gable},     {"hipped", RoofShape::hip},
      {"hip", RoofShape::hip},         {"half-hipped", RoofShape::hip},
      {"side_hipped", RoofShape::hip}, {"mansard", RoofShape::mansard},
      {"gambrel", RoofShape::mansard}, {"pyramidal", RoofShape::pyramid},
      {"cone", RoofShape::cone},       {"conical", RoofShape::cone},
      {"dome", RoofShape::dome},       {"onion", RoofShape::dome}};
  return shapes.contains(tag) ? std::optional(shapes.at(tag)) : std::nullopt;
}

std::vector<Wing> wingsOf(const Region& footprint, RoofShape shape) {
  constexpr std::size_t most_wings = 12;
  constexpr std::size_t most_tried = 40;
  std::vector<Segment2> edges = sidesOf(footprint);
  const auto length = [](const Segment2& edge) { return (edge.to - edge.from).norm(); };
  std::ranges::stable_sort(edges, std::greater(), length);
  edges.resize(std::min(edges.size(), most_tried));
  Wing around{.size = Vec2::Constant(1e9)};
  std::vector<Wing> candidates;
  for (const Segment2& edge : edges) {
    const Vec2 way = (edge.to - edge.from).normalized();
    const Wing wing = wingOf(boundsOf(turnedTo(footprint, way)), way);
    around = wing.size.prod() < around.size.prod() ? wing : around;
    if (length(edge) > least_wing_m) {
      candidates.push_back(wingBehind(edge, footprint));
    }
  }
  const bool is_round = shape == RoofShape::cone || shape == RoofShape::dome;
  if (area(footprint) > (is_round ? 0.7 : 0.92) * around.size.prod()) {
    return {around};
  }
  std::erase_if(candidates, [](const Wing& wing) { return wing.size.y() < least_wing_m; });
  std::vector<Wing> wings;
  for (Region bare = footprint;
       !candidates.empty() && wings.size() < (is_round ? 1 : most_wings);) {
    const auto left_by = [&](const Wing& wing) { return subtract(bare, {ringOf(wing)}); };
    std::vector<double> areas(candidates.size());
    std::ranges::transform(candidates, areas.begin(),
                           [&](const Wing& wing) { return area(left_by(wing)); });
    const auto best = std::ranges::min_element(areas);
    if (area(bare) - *best < 0.02 * area(footprint)) {
      break;
    }
    bare = left_by(wings.emplace_back(candidates[best - areas.begin()]));
  }
  return wings;
}

double usualRiseOf(RoofShape shape, double span_m) {
  constexpr double greatest_pitched_m = 6;
  if (shape == RoofShape::cone || shape == RoofShape::dome) {
    return span_m / 2;
  }
  return std::min(span_m / 2 * std::tan(radians(shape == RoofShape::mansard ? 45 : 30)),
                  greatest_pitched_m);
}

std::vector<Block> roofOn(const Wing& wing, RoofShape shape, double rise_m) {
  constexpr std::array kinds{BlockKind::box,     BlockKind::gable,   BlockKind::hip,
                             BlockKind::mansard, BlockKind::pyramid, BlockKind::cone,
                             BlockKind::cone};
  const Block block{
      .kind = kinds[static_cast<std::size_t>(shape)],
      .size = {toMillimetres(wing.size.x()), toMillimetres(wing.size.y()), toMillimetres(rise_m)},
      .position = {toMillimetres(wing.middle.x()), toMillimetres(wing.middle.y()), 0.0},
      .turn = toThousandths(degrees(std::atan2(wing.way.y(), wing.way.x())))};
  return shape == RoofShape::dome ? domeOn(block, wing, rise_m) : std::vector{block};
}

}  // namespace mullion::district
