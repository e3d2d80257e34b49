#include "document/tower.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "core/base/error.h"
#include "core/geometry/height_field.h"
#include "core/geometry/segments.h"

namespace mullion::inline document {
namespace {

constexpr double slack_m = 1e-6;

Vec2 leftOf(const Vec2& heading) {
  return {-heading.y(), heading.x()};
}

double lengthOf(const Segment2& side) {
  return (side.to - side.from).norm();
}

Vec2 headingOf(const Segment2& side) {
  return (side.to - side.from).normalized();
}

/// The points that the turtle passes on the rule's right side.
Ring detourOf(const Segment2& side, const Rewrite& rewrite) {
  const Vec2 heading = headingOf(side);
  const Vec2 inward = rewrite.c * leftOf(heading);
  const Vec2 first = side.from + rewrite.a * heading;
  const Vec2 last = side.to - rewrite.b * heading;
  return {first, first + inward, last + inward, last};
}

/// Which constraint the rewrite's own lengths break; empty if none.
std::string faultOf(const Rewrite& rewrite, double side_m) {
  const auto is_short = [](double length) { return !(length > least_length_m - slack_m); };
  if ((rewrite.a != 0 && is_short(rewrite.a)) || (rewrite.b != 0 && is_short(rewrite.b)) ||
      is_short(rewrite.c)) {
    return fmt::format("c must be at least {} m, and a and b that or 0", least_length_m);
  }
  return is_short(side_m - rewrite.a - rewrite.b)
             ? fmt::format("a and b leave nothing of its side, which is {:.2f} m long", side_m)
             : "";
}

Region groundFloorOf(const Lot& lot) {
  constexpr std::size_t most_corners = 200;
  const auto is_square = [](const Segment2& side) {
    const Vec2 size = (side.to - side.from).cwiseAbs();
    return size.minCoeff() < slack_m && size.maxCoeff() > slack_m && size.maxCoeff() < 1e4;
  };
  if (lot.outline.size() > most_corners ||
      !std::ranges::all_of(sidesOf({lot.outline}), is_square) || !isSimple({lot.outline})) {
    fail("its outline must run counter-clockwise along x and y, and not cross itself");
  }
  return HeightField::windingOf({lot.outline}).contourAbove(0);
}

/// The rewrite of this side that cuts as far as `cut` does.
Rewrite rewriteTo(const Segment2& side, const Box2& cut) {
  const Vec2 heading = headingOf(side);
  const auto reach = [&](const Vec2& from, const Vec2& way) {
    return std::minmax({way.dot(cut.min() - from), way.dot(cut.max() - from)});
  };
  const auto or_none = [](double length) { return length < least_length_m - slack_m ? 0 : length; };
  return {.a = or_none(reach(side.from, heading).first),
          .b = or_none(reach(side.to, -heading).first),
          .c = reach(side.from, leftOf(heading)).second};
}

/// The largest rewrite of the floor that takes only cells no higher than `level`.
std::optional<Rewrite> largestRewrite(const Region& floor, const HeightField& field, double level) {
  const auto spare =
      Eigen::ArrayXXi::NullaryExpr(field.heights.rows(), field.heights.cols(),
                                   [&](Eigen::Index x, Eigen::Index y) {
                                     return field.heights(x, y) <= level &&
                                            contains(floor, field.cell(x, y).center());
                                   })
          .eval();
  const std::vector<Segment2> sides = sidesOf(floor);
  std::optional<Rewrite> best;
  double largest = 0;
  const auto consider = [&](const Box2& cut) {
    for (std::size_t side = 0; side < sides.size() && cut.volume() > largest; ++side) {
      Rewrite rewrite = rewriteTo(sides[side], cut);
      if (rewrite.c > 0 && cutOf(sides[side], rewrite).isApprox(cut, slack_m) &&
          faultOf(rewrite, lengthOf(sides[side])).empty()) {
        rewrite.from_m = level;
        rewrite.side = side;
        best = rewrite;
        largest = cut.volume();
      }
    }
  };
  for (Eigen::Index start = 0; start < spare.size(); ++start) {
    const Eigen::Index x = start % spare.rows();
    const Eigen::Index y = start / spare.rows();
    for (Eigen::Index width = 1; x + width <= spare.rows(); ++width) {
      for (Eigen::Index depth = 1;
           y + depth <= spare.cols() && spare.block(x, y, width, depth).all(); ++depth) {
        consider(field.cell(x, y).merged(field.cell(x + width - 1, y + depth - 1)));
      }
    }
  }
  return best;
}

/// A rewrite that makes the same wall on another floor; nothing if that has none to push there.
std::optional<Rewrite> carried(const Rewrite& old, const Segment2& old_side, const Region& floor) {
  const std::vector<Segment2> sides = sidesOf(floor);
  std::optional<Rewrite> best;
  double widest = least_length_m - slack_m;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    Rewrite rewrite = rewriteTo(sides[side], cutOf(old_side, old));
    const double width = lengthOf(sides[side]) - rewrite.a - rewrite.b;
    rewrite = {old.from_m, side, old.a == 0 ? 0 : rewrite.a, old.b == 0 ? 0 : rewrite.b, rewrite.c};
    if (headingOf(sides[side]).dot(headingOf(old_side)) > 0.5 && width > widest &&
        rewritten(floor, rewrite)) {
      best = rewrite;
      widest = width;
    }
  }
  return best;
}

}  // namespace

std::string Rewrite::shape() const {
  if (a == 0 && b == 0) {
    return "pushback";
  }
  return a == 0 || b == 0 ? "L" : "U";
}

Eigen::Isometry3d Lot::worldFromLot() const {
  return Eigen::Translation3d(origin.x(), origin.y(), 0) *
         Eigen::AngleAxisd(radians(turn_degrees), Vec3::UnitZ());
}

std::string turtleString(const Region& floor) {
  std::string text;
  for (const Ring& ring : floor) {
    const std::vector<Segment2> sides = sidesOf({ring});
    text += text.empty() ? "" : " and ";
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (i > 0) {
        text += cross(headingOf(sides[i - 1]), headingOf(sides[i])) > 0 ? " - " : " + ";
      }
      text += fmt::format("f({:.1f})", lengthOf(sides[i]));
    }
  }
  return text;
}

Box2 cutOf(const Segment2& side, const Rewrite& rewrite) {
  return boundsOf({detourOf(side, rewrite)});
}

std::optional<Region> rewritten(const Region& floor, const Rewrite& rewrite, std::string* why) {
  const auto refuse = [&](const std::string& fault) {
    if (why != nullptr) {
      *why = fault;
    }
    return std::nullopt;
  };
  const std::vector<Segment2> sides = sidesOf(floor);
  if (rewrite.side >= sides.size()) {
    return refuse(fmt::format("its floor has only {} sides", sides.size()));
  }
  if (const std::string fault = faultOf(rewrite, lengthOf(sides[rewrite.side])); !fault.empty()) {
    return refuse(fault);
  }
  Region walk = floor;
  std::size_t place = rewrite.side;
  auto ring = walk.begin();
  for (; place >= ring->size(); ++ring) {
    place -= ring->size();
  }
  const Ring detour = detourOf(sides[rewrite.side], rewrite);
  ring->insert(ring->begin() + static_cast<std::ptrdiff_t>(place + 1), detour.begin(),
               detour.end());
  // Where the turtle goes back over its own track, the two cancel.
  const HeightField winding = HeightField::windingOf(walk);
  if (winding.heights.minCoeff() < 0) {
    return refuse("it cuts beyond the far side of the floor, which would cross itself");
  }
  Region result = winding.contourAbove(0);
  if (result.empty()) {
    return refuse("it leaves nothing of the floor");
  }
  if (std::ranges::min(sidesOf(result) | std::views::transform(lengthOf)) <
      least_length_m - slack_m) {
    return refuse(fmt::format("it leaves a side shorter than {} m", least_length_m));
  }
  return result;
}

std::vector<Region> floorsOf(const Tower& tower) {
  std::vector<Region> floors{groundFloorOf(tower.lot)};
  double below = 0;
  for (const Rewrite& rewrite : tower.rewrites) {
    std::string why = "it must begin between the one before it and the roof";
    const std::optional<Region> floor = rewrite.from_m >= below && rewrite.from_m < tower.height_m
                                            ? rewritten(floors.back(), rewrite, &why)
                                            : std::nullopt;
    if (!floor) {
      fail("rewrite {}: {}", floors.size(), why);
    }
    floors.push_back(*floor);
    below = rewrite.from_m;
  }
  return floors;
}

std::vector<Tier> tiersOf(const Tower& tower) {
  if (!(tower.height_m >= 1 && tower.height_m < 1e4 && tower.storey_m >= 1)) {
    fail("its height and its storeys must be from 1 m to 10 km");
  }
  const std::vector<Region> floors = floorsOf(tower);
  std::vector<Tier> tiers;
  double from = 0;
  for (std::size_t i = 0; i < floors.size(); ++i) {
    const double to = i < tower.rewrites.size() ? tower.rewrites[i].from_m : tower.height_m;
    if (to > from) {
      if (!tiers.empty() && area(tiers.back().floor) - area(floors[i]) < least_change_m2) {
        fail("rewrite {}: it changes the floor by less than {} square metres", i, least_change_m2);
      }
      tiers.push_back({std::exchange(from, to), to, floors[i]});
    }
  }
  return tiers;
}

std::vector<Segment2> rewrittenSides(const Tower& tower) {
  const std::vector<Region> floors = floorsOf(tower);
  std::vector<Segment2> sides;
  sides.reserve(tower.rewrites.size());
  for (std::size_t i = 0; i < tower.rewrites.size(); ++i) {
    sides.push_back(sidesOf(floors[i])[tower.rewrites[i].side]);
  }
  return sides;
}

HeightField heightFieldOf(const Tower& tower) {
  HeightField field = HeightField::prism(tower.lot.outline, tower.height_m);
  const std::vector<Segment2> sides = rewrittenSides(tower);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    field.level(cutOf(sides[i], tower.rewrites[i]), {0, tower.rewrites[i].from_m}, 2 * slack_m);
  }
  return field;
}

std::optional<std::vector<Rewrite>> rewritesFor(const HeightField& field) {
  std::vector<double> levels = field.levels();
  if (levels.empty()) {
    return std::nullopt;
  }
  levels.pop_back();
  levels.insert(levels.begin(), 0);
  std::vector<Rewrite> rewrites;
  std::optional<Region> floor = field.contourAbove(HeightField::outside);
  for (const double level : levels) {
    const double before = area(*floor);
    const double wanted = area(field.contourAbove(level));
    if (level > 0 && before - wanted < least_change_m2) {
      return std::nullopt;
    }
    while (area(*floor) > wanted + 1e-3) {
      const std::optional<Rewrite> rewrite = largestRewrite(*floor, field, level);
      floor = rewrite ? rewritten(*floor, *rewrite) : std::nullopt;
      if (!rewrite || !floor) {
        return std::nullopt;
      }
      rewrites.push_back(*rewrite);
    }
  }
  return rewrites;
}

Tower withRewrite(Tower tower, std::size_t index, const std::optional<Rewrite>& rewrite,
                  bool inserts) {
  struct Step {
    Rewrite rewrite;
    Segment2 side;
    bool is_edited = false;
  };
  const std::vector<Segment2> sides = rewrittenSides(tower);
  std::vector<Step> steps;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (i != index || inserts) {
      steps.push_back({tower.rewrites[i], sides[i]});
    }
  }
  if (rewrite) {
    const Region floor = floorsOf(tower).at(index);
    if (std::string why; !rewritten(floor, *rewrite, &why)) {
      fail("{}", why);
    }
    if (!(rewrite->from_m >= 0 && rewrite->from_m < tower.height_m)) {
      fail("it must begin between the ground and the roof");
    }
    steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(index),
                 {*rewrite, sidesOf(floor)[rewrite->side], true});
  }
  std::ranges::stable_sort(steps, {}, [](const Step& step) { return step.rewrite.from_m; });
  tower.rewrites.clear();
  Region floor = groundFloorOf(tower.lot);
  for (const Step& step : steps) {
    if (const std::optional<Rewrite> kept = carried(step.rewrite, step.side, floor)) {
      tower.rewrites.push_back(*kept);
      floor = rewritten(floor, *kept).value_or(floor);
    } else if (step.is_edited) {
      fail("the floor at that height has no such side left to cut");
    }
  }
  tiersOf(tower);
  return tower;
}

}  // namespace mullion::inline document
