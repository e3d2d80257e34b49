#include "capture/blocks/roofs.h"

#include <algorithm>
#include <cmath>

#include "core/base/jobs.h"

namespace mullion::blocks {
namespace {

/// The share of a line that lies along some edge of a busy facade by chance.
constexpr double chance_share = 0.2;

Vec3 lifted(const Vec2& point, double z = 0) {
  return {point.x(), point.y(), z};
}

Vec2 acrossOf(const RoofShape& roof) {
  return {-roof.along.y(), roof.along.x()};
}

Vec3 pointOn(const RoofShape& roof, double x, double y, double z) {
  return roof.foot + lifted(x * roof.along + y * acrossOf(roof), z);
}

/// Above the base, at a place in the roof's own frame.
double heightAt(const RoofShape& roof, const Vec2& place) {
  const double by_span = 1 - 2 * std::abs(place.y()) / roof.span;
  const double by_end = roof.inset > 0 ? (roof.length / 2 - std::abs(place.x())) / roof.inset : 1;
  return roof.rise * std::min(by_span, by_end);
}

/// The metres of ridge, hips and verges that the photos' edges support.
double edgeScore(const RoofShape& roof, const RoofEvidence& evidence) {
  const auto slope = [&](double side) {
    return Vec3(lifted(side * roof.rise * acrossOf(roof), roof.span / 2).normalized());
  };
  const auto top = [&](double end) {
    return pointOn(roof, end * (roof.length / 2 - roof.inset), 0, roof.rise);
  };
  EdgeMaps::Support support =
      evidence.edges.supportOf({top(-1), top(1)}, slope(-1), slope(1), evidence.obstacles);
  for (const double end : {-1, 1}) {
    for (const double side : {-1, 1}) {
      support.add(evidence.edges.supportOf(
          {pointOn(roof, end * roof.length / 2, side * roof.span / 2, 0), top(end)}, slope(side),
          lifted(end * roof.rise * roof.along, roof.inset).normalized(), evidence.obstacles));
    }
  }
  // With no points to check it, one photo has edges for almost any roof.
  return support.matched - (evidence.surfels.empty() ? 3 : 1) * chance_share * support.shown;
}

/// `points` are in the roof's frame.
double pointScore(const RoofShape& roof, const std::vector<Vec3>& points) {
  constexpr double reach = 0.5;
  constexpr double worth = 0.06;
  const double cosine = std::cos(std::atan2(2 * roof.rise, roof.span));
  double score = 0;
  for (const Vec3& point : points) {
    double above = (point.z() - heightAt(roof, point.head<2>())) * cosine;
    if (roof.inset == 0) {
      above = std::max(above, std::abs(point.x()) - roof.length / 2);
    }
    // Dormers and chimneys stand above a roof, but nothing shows from within it.
    score += std::abs(above) < reach ? 1 - std::pow(above / reach, 2) : (above < 0 ? -1 : 0);
  }
  return worth * score;
}

/// How far the roof rises into free space. `limits` are places in the roof's frame with the
/// greatest height there, one to a square metre.
double excess(const RoofShape& roof, const std::vector<Vec3>& limits) {
  constexpr double worth = 0.15;
  double volume = 0;
  for (const Vec3& limit : limits) {
    volume += std::clamp(heightAt(roof, limit.head<2>()) - limit.z() - 0.3, 0.0, 2.0);
  }
  return worth * volume;
}

std::pair<double, RoofShape> bestOn(const RoofShape& base, const RoofEvidence& evidence) {
  const Vec2 half(base.length / 2, base.span / 2);
  std::vector<Vec3> points;
  for (const Surfel& surfel : evidence.surfels) {
    const Vec3 offset = surfel.at - base.foot;
    const Vec2 place(base.along.dot(offset.head<2>()), acrossOf(base).dot(offset.head<2>()));
    const bool is_on_flat = surfel.is_flat && surfel.normal.z() > 0.98 && offset.z() > -1.5 &&
                            std::abs(place.y()) < half.y() / 2;
    if ((offset.z() > 0.7 || is_on_flat) && (place.cwiseAbs() - half).maxCoeff() < 0.4) {
      points.push_back(lifted(place, offset.z()));
    }
  }
  std::vector<Vec3> limits;
  for (double x = 0.5 - half.x(); evidence.clearance != nullptr && x < half.x(); ++x) {
    for (double y = 0.5 - half.y(); y < half.y(); ++y) {
      limits.emplace_back(x, y,
                          evidence.clearance->at(pointOn(base, x, y, 0).head<2>()) - base.foot.z());
    }
  }
  std::vector<RoofShape> shapes;
  for (double rise = 0.15 * base.span; rise < std::min(1.3 * base.span, usual_height);
       rise += 0.12) {
    for (const double inset : {0.0, 0.3, 0.4, 0.5, 0.6}) {
      RoofShape& shape = shapes.emplace_back(base);
      shape.rise = rise;
      shape.inset = std::min(inset * base.span, half.x() - 0.05);
    }
  }
  std::vector<double> scores(shapes.size());
  parallelFor(shapes.size(), [&](std::size_t i) {
    scores[i] =
        edgeScore(shapes[i], evidence) + pointScore(shapes[i], points) - excess(shapes[i], limits);
  });
  const auto best = std::ranges::max_element(scores);
  return best == scores.end() ? std::pair(0.0, base)
                              : std::pair(*best, shapes[best - scores.begin()]);
}

double eavesShare(const Tier& tier, const std::vector<Wall>& walls, const EdgeMaps& edges, double z,
                  double out) {
  EdgeMaps::Support support;
  for (const Wall& wall : walls) {
    // Only the stretches that end near this tier's top.
    const auto ends_here = [&](double top) { return std::abs(top - tier.top) < 1.3; };
    for (auto first = std::ranges::find_if(wall.tops, ends_here); first != wall.tops.end();) {
      const auto last = std::find_if_not(first, wall.tops.end(), ends_here);
      const auto at = [&](auto column) {
        return wall.at(
            wall.from + wall.columnWidth() * static_cast<double>(column - wall.tops.begin()), out,
            z);
      };
      support.add(edges.supportOf({at(first), at(last)}, wall.outward(), wall.outward()));
      first = std::find_if(last, wall.tops.end(), ends_here);
    }
  }
  return support.share();
}

}  // namespace

void fitEaves(Tier& tier, const std::vector<Wall>& walls, const EdgeMaps& edges) {
  constexpr double step = 0.05;
  constexpr int lowest = -54;
  constexpr int highest = 24;
  constexpr int overhangs = 11;
  Eigen::ArrayXXd shares(highest - lowest + 1, overhangs);
  parallelFor(shares.size(), [&](std::size_t i) {
    const auto index = static_cast<Eigen::Index>(i);
    const Eigen::Index column = index / shares.rows();
    shares(index) = eavesShare(
        tier, walls, edges, tier.top + step * static_cast<double>(lowest + index % shares.rows()),
        2 * step * static_cast<double>(column));
  });
  // The points end above the eaves where there are dormers, and below where the top is plain. The
  // photos agree best at the right overhang; cameras at one distance cannot tell it, so less is
  // preferred. Of a cornice's several edges, the top one is wanted.
  const Eigen::Index rows = shares.rows() - 2;
  const Eigen::ArrayXXd smooth =
      (shares.topRows(rows) + 2 * shares.middleRows(1, rows) + shares.bottomRows(rows)) / 4;
  Eigen::Index column = 0;
  const double best =
      (smooth.colwise().maxCoeff().transpose() - Eigen::ArrayXd::LinSpaced(overhangs, 0, 0.05))
          .maxCoeff(&column);
  for (Eigen::Index row = rows - 2; row > 0 && best > 0.25; --row) {
    if (smooth(row, column) > 0.65 * best && smooth(row, column) >= smooth(row - 1, column)) {
      tier.top = std::max(tier.base + 1, tier.top + step * static_cast<double>(lowest + row + 1));
      tier.overhang = 2 * step * static_cast<double>(column);
      return;
    }
  }
}

std::optional<RoofShape> fitRoof(const std::vector<RoofShape>& bases,
                                 const RoofEvidence& evidence) {
  double best = 0.8;
  std::optional<RoofShape> roof;
  for (const RoofShape& base : bases) {
    if (const auto [score, shape] = bestOn(base, evidence); score > best) {
      best = 1.1 * score;
      roof = shape;
      roof->score = score;
    }
  }
  return roof;
}

}  // namespace mullion::blocks
