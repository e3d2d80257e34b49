#include "capture/aerial/signals.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/jobs.h"
#include "core/geometry/segments.h"

namespace mullion::aerial {
namespace {

constexpr int samples = 200;

/// An event far from its neighbours matters more. Each becomes a Gaussian.
Eigen::ArrayXd signalOf(const std::vector<int>& events) {
  constexpr int reach = 6;
  static const Eigen::ArrayXd bell =
      (-Eigen::ArrayXd::LinSpaced(2 * reach + 1, -reach, reach).square() / 8).exp();
  Eigen::ArrayXd signal = Eigen::ArrayXd::Zero(samples);
  for (std::size_t i = 0; i < events.size(); ++i) {
    const int before = i > 0 ? events[i - 1] : events.back() - samples;
    const int after = i + 1 < events.size() ? events[i + 1] : events.front() + samples;
    for (int offset = -reach; offset <= reach; ++offset) {
      signal[(events[i] + offset + samples) % samples] +=
          (after - before) * (after - before) * bell[offset + reach];
    }
  }
  return signal / std::max(signal.maxCoeff(), 1.0);
}

struct Sample {
  Vec2 at;
  std::size_t side = 0;
};

std::vector<Sample> samplesAlong(const std::vector<Segment2>& sides) {
  double perimeter = 0;
  for (const Segment2& side : sides) {
    perimeter += (side.to - side.from).norm();
  }
  std::vector<Sample> points;
  double along = perimeter / samples / 2;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const Vec2 way = sides[side].to - sides[side].from;
    while (along < way.norm()) {
      points.push_back({sides[side].from + along * way.normalized(), side});
      along += perimeter / samples;
    }
    along -= way.norm();
  }
  return points;
}

bool faces(const Segment2& side, const Vec2& eye) {
  return cross(side.to - side.from, eye - side.from) < 0;
}

bool isHidden(const Sample& point, const std::vector<Segment2>& sides, const Vec2& eye) {
  const Vec2 way = eye - point.at;
  return !faces(sides[point.side], eye) || std::ranges::any_of(sides, [&](const Segment2& side) {
    return cross(way, side.from - point.at) < 0 && cross(way, side.to - point.at) > 0 &&
           cross(side.to - side.from, point.at - side.from) > 1e-6;
  });
}

struct Trial {
  Rewrite rewrite;
  double correlation = -1;
};

class SignalSearch {
 public:
  SignalSearch(Tower tower, const std::vector<ViewCues>& views)
      : tower_(std::move(tower)),
        views_(views),
        floors_(static_cast<int>(tower_.height_m / tower_.storey_m)),
        floor_(tiersOf(tower_).front().floor),
        span_(boundsOf(floor_).diagonal().norm()) {}

  Tower run() && {
    constexpr double good_enough = 0.8;
    constexpr std::size_t most_rewrites = 12;
    for (int floor = 0; floor + judged_floors <= floors_; ++floor) {
      while (tower_.rewrites.size() < most_rewrites && correlationOn(floor_, floor) < good_enough &&
             rewriteNear(floor)) {
      }
    }
    return std::move(tower_);
  }

 private:
  /// One floor alone is too easily fitted.
  static constexpr int judged_floors = 2;

  double correlationAt(const Region& contour, int floor) const {
    return signalsOf(contour, (floor + 0.5) * tower_.storey_m, views_).correlation();
  }

  double correlationOn(const Region& contour, int floor) const {
    return (correlationAt(contour, floor) + correlationAt(contour, floor + 1)) / judged_floors;
  }

  void consider(Trial& best, const Rewrite& rewrite, int floor) const {
    const auto is_slight = [&](double length) { return length != 0 && length < span_ / 25; };
    const std::optional<Region> contour =
        is_slight(rewrite.a) || is_slight(rewrite.b) || is_slight(rewrite.c)
            ? std::nullopt
            : rewritten(floor_, rewrite);
    if (const double correlation = contour ? correlationOn(*contour, floor) : -1;
        correlation > best.correlation) {
      best = {rewrite, correlation};
    }
  }

  /// Coarsely over a, b and c, and then by ever finer steps.
  Trial bestOn(std::size_t side, double length, int floor) const {
    constexpr int steps = 5;
    Trial best;
    for (int a = 0; a < steps; ++a) {
      for (int b = 0; a + b < steps; ++b) {
        for (int c = 1; c <= steps; ++c) {
          consider(best, {0, side, a * length / steps, b * length / steps, c * span_ / 12}, floor);
        }
      }
    }
    for (int halvings = 1; halvings <= 4; ++halvings) {
      for (double Rewrite::* number : {&Rewrite::a, &Rewrite::b, &Rewrite::c}) {
        for (const double way : {-1, 1}) {
          Rewrite moved = best.rewrite;
          moved.*number += way * std::ldexp(span_ / 10, -halvings);
          consider(best, moved, floor);
        }
      }
    }
    return best;
  }

  /// A terrace hides the floors just above it, so a change may begin some way below where it is
  /// seen. It begins where it does most for all floors from there up.
  bool rewriteNear(int seen) {
    constexpr int range = 6;
    constexpr double least_mean_gain = 0.08;
    const std::vector<Segment2> sides = sidesOf(floor_);
    const double below = tower_.rewrites.empty() ? 0 : tower_.rewrites.back().from_m;
    const int lowest =
        std::max(seen - range, static_cast<int>(std::lround(below / tower_.storey_m)));
    std::vector<Trial> trials(sides.size());
    parallelFor(sides.size(), [&](std::size_t side) {
      Rewrite rewrite = bestOn(side, (sides[side].to - sides[side].from).norm(), seen).rewrite;
      const std::optional<Region> contour = rewritten(floor_, rewrite);
      double gain = 0;
      for (int floor = floors_ - 1; contour && floor >= lowest; --floor) {
        gain += correlationAt(*contour, floor) - correlationAt(floor_, floor) - least_mean_gain;
        rewrite.from_m = floor * tower_.storey_m;
        if (floor <= seen && gain > trials[side].correlation) {
          trials[side] = {rewrite, gain};
        }
      }
    });
    const Trial best = std::ranges::max(trials, {}, &Trial::correlation);
    const std::optional<Region> contour = rewritten(floor_, best.rewrite);
    if (best.correlation < 0.5 || !contour || area(floor_) - area(*contour) < least_change_m2) {
      return false;
    }
    tower_.rewrites.push_back(best.rewrite);
    floor_ = *contour;
    return true;
  }

  Tower tower_;
  const std::vector<ViewCues>& views_;
  int floors_;
  Region floor_;
  double span_;
};

}  // namespace

double Signals::correlation() const {
  const Eigen::ArrayXd one = geometric - geometric.mean();
  const Eigen::ArrayXd other = photometric - photometric.mean();
  return (one * other).sum() / (std::sqrt(one.square().sum() * other.square().sum()) + 1e-12);
}

Signals signalsOf(const Region& floor, double height_m, const std::vector<ViewCues>& views) {
  const std::vector<Segment2> sides = sidesOf(floor);
  const std::vector<Sample> points = samplesAlong(sides);
  std::vector<int> turns;
  std::vector<int> changes;
  const int count = static_cast<int>(points.size());
  for (const ViewCues& view : views) {
    // The last sample of a run that the view shows, and the last that had a region.
    int last_side = -1;
    int last_segment = -1;
    for (int i = 0; i < count + 4; ++i) {
      const Sample& point = points[i % count];
      const std::optional<Eigen::Vector2i> pixel =
          isHidden(point, sides, view.camera.pose.centre.head<2>())
              ? std::nullopt
              : view.pixelOf({point.at.x(), point.at.y(), height_m});
      if (!pixel) {
        last_side = last_segment = -1;
        continue;
      }
      if (const int side = static_cast<int>(point.side);
          std::exchange(last_side, side) != side && last_segment >= 0) {
        turns.push_back(i % count);
      }
      if (const int segment = view.segment(pixel->x(), pixel->y()); segment >= 0) {
        if (last_segment >= 0 && segment != last_segment) {
          changes.push_back(i % count);
        }
        last_segment = segment;
      }
    }
  }
  for (std::vector<int>* events : {&turns, &changes}) {
    std::ranges::sort(*events);
    events->erase(std::ranges::unique(*events).begin(), events->end());
  }
  return {signalOf(turns), signalOf(changes)};
}

Tower rewrittenBySignals(Tower tower, const std::vector<ViewCues>& views) {
  return SignalSearch(std::move(tower), views).run();
}

}  // namespace mullion::aerial
