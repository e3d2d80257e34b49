#include "core/scene/relief_shape.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

/// A side shows the strip of the picture between these distances from the edge of its higher
/// neighbour. A deep side takes it from further off, clear of a window's frame.
constexpr std::array<double, 2> side_strip_m{0.02, 0.05};
constexpr double shallow_side_m = 0.18;
constexpr double greatest_strip_scale = 4;
constexpr double hair = 1e-5;

/// Where panels begin and end along an axis, from 0 to 1.
std::vector<double> cutsOf(const Relief& relief, int axis) {
  std::vector<double> cuts{0, 1};
  for (const Panel& panel : relief.panels) {
    cuts.insert(cuts.end(), {panel.low[axis], panel.high[axis]});
  }
  std::ranges::sort(cuts);
  const auto doubled = std::ranges::unique(cuts, [](double a, double b) { return b - a < hair; });
  cuts.erase(doubled.begin(), doubled.end());
  return cuts;
}

class Shaper {
 public:
  Shaper(const Relief& relief, Vec2 size_m, const Ring& piece)
      : relief_(relief), size_m_(std::move(size_m)), piece_{piece} {}

  std::vector<ReliefPolygon> shape() && {
    const std::vector<double> xs = cutsOf(relief_, 0);
    const std::vector<double> ys = cutsOf(relief_, 1);
    for (std::size_t row = 1; row < ys.size(); ++row) {
      const auto box = [&](std::size_t from, std::size_t to) {
        return Box2(Vec2(xs[from], ys[row - 1]), Vec2(xs[to], ys[row]));
      };
      for (std::size_t column = 1, start = 0; column < xs.size(); ++column) {
        const double panel = relief_.panelDepthAt(box(column - 1, column).center());
        addSides(box(column - 1, column), panel);
        if (column + 1 == xs.size() ||
            relief_.panelDepthAt(box(column, column + 1).center()) != panel) {
          addFront(box(std::exchange(start, column), column), panel);
        }
      }
    }
    return std::move(polygons_);
  }

 private:
  void addFront(const Box2& box, double panel) {
    ReliefPolygon front;
    for (const Vec2& point : clipConvex(piece_.front(), box)) {
      front.corners.push_back({point, relief_.depthAt(point.y()) + panel, point});
    }
    polygons_.push_back(std::move(front));
  }

  void addSides(const Box2& box, double panel) {
    const Ring ring = clipConvex(piece_.front(), box);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec2& from = ring[i];
      const Vec2& to = ring[(i + 1) % ring.size()];
      const Vec2 edge = (to - from).cwiseProduct(size_m_);
      if (edge.norm() < hair) {
        continue;
      }
      // A metre inward, in the unit square.
      const Vec2 inward = Vec2(-edge.y(), edge.x()).normalized().cwiseQuotient(size_m_);
      const Vec2 beyond = (from + to) / 2 - hair * inward.normalized();
      const bool is_rim = !contains(piece_, beyond);
      const auto top = [&](const Vec2& point) { return relief_.depthAt(point.y()) + panel; };
      const auto foot = [&](const Vec2& point) {
        return is_rim ? 0 : relief_.depthAt(point.y()) + relief_.panelDepthAt(beyond);
      };
      const double rise = top(from) - foot(from) + top(to) - foot(to);
      // A step inside the cell is made once, from its higher side.
      if (is_rim ? std::abs(rise) < hair : rise < hair) {
        continue;
      }
      const double room_m = box.sizes().cwiseProduct(size_m_).minCoeff();
      const double scale = std::clamp(std::pow(std::max(rise, 0.0) / 2 / shallow_side_m, 2), 1.0,
                                      greatest_strip_scale);
      const Vec2 strip = inward * std::min(scale, 0.6 * room_m / side_strip_m[1]);
      const bool sinks = rise < 0;
      const auto corner = [&](const Vec2& point, bool at_foot) {
        // The wall's material runs on round the corner into a reveal.
        const Vec2 shift = sinks ? Vec2(inward * (at_foot ? 0 : -top(point)))
                                 : Vec2(strip * side_strip_m[at_foot ? 1 : 0]);
        return ReliefCorner{point, at_foot ? foot(point) : top(point), point + shift,
                            at_foot != sinks};
      };
      polygons_.push_back(
          {{corner(to, false), corner(from, false), corner(from, true), corner(to, true)}, sinks});
    }
  }

  const Relief& relief_;
  Vec2 size_m_;
  Region piece_;
  std::vector<ReliefPolygon> polygons_;
};

}  // namespace

std::vector<ReliefPolygon> shapeRelief(const Relief& relief, const Vec2& size_m,
                                       const Ring& piece) {
  return Shaper(relief, size_m, piece).shape();
}

}  // namespace mullion::inline core
