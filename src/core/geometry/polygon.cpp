#include "core/geometry/polygon.h"

#include <algorithm>
#include <map>

#include "core/geometry/segments.h"

namespace mullion::inline core {
namespace {

/// Corners closer than this in x stand on one upright.
constexpr double same_x_m = 1e-4;

std::vector<double> distinctXs(const Region& region) {
  std::vector<double> xs;
  for (const Ring& ring : region) {
    for (const Vec2& point : ring) {
      xs.push_back(point.x());
    }
  }
  std::ranges::sort(xs);
  const auto repeats = std::ranges::unique(xs, [](double a, double b) { return b - a < same_x_m; });
  xs.erase(repeats.begin(), repeats.end());
  return xs;
}

double yAt(const Segment2& edge, double x) {
  const double along = (x - edge.from.x()) / (edge.to.x() - edge.from.x());
  return std::lerp(edge.from.y(), edge.to.y(), std::clamp(along, 0.0, 1.0));
}

bool straddles(const Segment2& edge, double x) {
  return (edge.from.x() < x) != (edge.to.x() < x);
}

}  // namespace

double signedArea(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  }
  return twice / 2;
}

double area(const Region& region) {
  double sum = 0;
  for (const Ring& ring : region) {
    sum += signedArea(ring);
  }
  return sum;
}

Box2 boundsOf(const Region& region) {
  Box2 bounds;
  for (const Ring& ring : region) {
    for (const Vec2& point : ring) {
      bounds.extend(point);
    }
  }
  return bounds;
}

Ring ringOf(const Box2& box) {
  return {box.min(), box.corner(Box2::BottomRight), box.max(), box.corner(Box2::TopLeft)};
}

bool contains(const Region& region, const Vec2& point) {
  bool inside = false;
  for (const Ring& ring : region) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Segment2 edge{ring[i], ring[(i + 1) % ring.size()]};
      inside = inside != (straddles(edge, point.x()) && yAt(edge, point.x()) < point.y());
    }
  }
  return inside;
}

Ring clipConvex(const Ring& ring, const Vec2& normal, double offset) {
  Ring clipped;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2& from = ring[i];
    const Vec2& to = ring[(i + 1) % ring.size()];
    const double from_beyond = normal.dot(from) - offset;
    const double to_beyond = normal.dot(to) - offset;
    if (from_beyond <= 0) {
      clipped.push_back(from);
    }
    if (from_beyond * to_beyond < 0) {
      clipped.emplace_back(from + (to - from) * from_beyond / (from_beyond - to_beyond));
    }
  }
  return clipped.size() < 3 ? Ring() : clipped;
}

Ring clipConvex(const Ring& ring, const Box2& box) {
  Ring clipped = clipConvex(ring, -Vec2::UnitX(), -box.min().x());
  clipped = clipConvex(clipped, Vec2::UnitX(), box.max().x());
  clipped = clipConvex(clipped, -Vec2::UnitY(), -box.min().y());
  return clipConvex(clipped, Vec2::UnitY(), box.max().y());
}

std::vector<Ring> trapezoids(const Region& region) {
  const std::vector<double> xs = distinctXs(region);
  const std::vector<Segment2> edges = sidesOf(region);
  std::vector<Ring> pieces;
  // A piece goes on growing for as long as the same two edges bound it.
  std::map<std::pair<const Segment2*, const Segment2*>, std::size_t> growing;
  for (std::size_t i = 1; i < xs.size(); ++i) {
    const double left = xs[i - 1];
    const double right = xs[i];
    const double middle = (left + right) / 2;
    std::vector<const Segment2*> crossing;
    for (const Segment2& edge : edges) {
      if (straddles(edge, middle)) {
        crossing.push_back(&edge);
      }
    }
    std::ranges::sort(crossing, {}, [&](const Segment2* edge) { return yAt(*edge, middle); });
    for (std::size_t j = 1; j < crossing.size(); j += 2) {
      const Segment2& lower = *crossing[j - 1];
      const Segment2& upper = *crossing[j];
      const auto [found, is_new] = growing.try_emplace({&lower, &upper}, pieces.size());
      if (is_new || pieces[found->second][1].x() != left) {
        found->second = pieces.size();
        pieces.push_back({{left, yAt(lower, left)}, {0, 0}, {0, 0}, {left, yAt(upper, left)}});
      }
      pieces[found->second][1] = {right, yAt(lower, right)};
      pieces[found->second][2] = {right, yAt(upper, right)};
    }
  }
  return pieces;
}

}  // namespace mullion::inline core
