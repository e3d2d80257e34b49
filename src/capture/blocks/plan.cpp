#include "capture/blocks/plan.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc/detail/gcgraph.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace mullion::blocks {
namespace {

/// The depth of a typical wing.
constexpr double usual_depth = 0.85 * usual_height;
/// Parallel lines nearer than this are one.
constexpr double least_step = 0.65;
/// Each line has a bit in a cell's key.
constexpr std::size_t most_lines = 64;

// What it costs to be wrong about a square metre, and what a metre of unseen wall costs.
constexpr double seen_through_cost = 1;
constexpr double just_behind_cost = 2;
constexpr double far_behind_cost = 0.3;
constexpr double unknown_cost = 0.004;
constexpr double unseen_wall_cost = 1;

struct Line {
  Vec2 normal;
  double offset = 0;

  double outOf(const Vec2& point) const { return normal.dot(point) - offset; }
};

struct Cell {
  Ring ring;
  double inside_cost = 0;
  double outside_cost = 0;
};

bool liesAlong(const Segment2& side, const Wall& wall) {
  return (side.to - side.from).normalized().dot(wall.along()) > 0.995 &&
         std::abs(wall.normal.dot(side.from + side.to) / 2 - wall.offset) < 0.45;
}

/// How deep the building is behind a wall: to the wall opposite, or the length of the wall round
/// the corner.
double depthBehind(const Wall& wall, const std::vector<Wall>& walls, double guessed_depth) {
  double opposite = 3 * usual_depth;
  double beside = 0;
  for (const Wall& other : walls) {
    const Vec2 first = other.at(other.from);
    const Vec2 last = other.at(other.to);
    const double near = wall.offset - std::max(wall.normal.dot(first), wall.normal.dot(last));
    const double far = wall.offset - std::min(wall.normal.dot(first), wall.normal.dot(last));
    const double overlap =
        std::min(wall.to, wall.along().dot(first)) - std::max(wall.from, wall.along().dot(last));
    if (other.normal.dot(wall.normal) < -0.9 && near > 2 &&
        overlap > 0.3 * std::min(wall.length(), other.length())) {
      opposite = std::min(opposite, near);
    }
    const bool is_right =
        (first - wall.at(wall.to)).norm() < 2.5 && cross(wall.normal, other.normal) > 0.7;
    const bool is_left =
        (last - wall.at(wall.from)).norm() < 2.5 && cross(wall.normal, other.normal) < -0.7;
    beside = is_right || is_left ? std::max(beside, far) : beside;
  }
  if (opposite < 3 * usual_depth) {
    return opposite;
  }
  return beside > 0.4 * usual_depth ? beside : std::min(guessed_depth, 1.5 * wall.length());
}

std::vector<Line> linesOf(const std::vector<Wall>& walls, const std::vector<double>& depths) {
  std::vector<Line> lines;
  const auto add = [&](const Vec2& normal, const Vec2& through, double apart, double sine) {
    if (lines.size() < most_lines && std::ranges::none_of(lines, [&](const Line& line) {
          return std::abs(cross(line.normal, normal)) < sine &&
                 std::abs(line.outOf(through)) < apart;
        })) {
      lines.push_back({normal, normal.dot(through)});
    }
  };
  for (const Wall& wall : walls) {
    add(wall.normal, wall.at((wall.from + wall.to) / 2), 0.4, 0.02);
  }
  for (const Wall& wall : walls) {
    add(wall.along(), wall.at(wall.from), 2 * least_step, 0.5);
    add(wall.along(), wall.at(wall.to), 2 * least_step, 0.5);
  }
  for (std::size_t i = 0; i < walls.size(); ++i) {
    add(walls[i].normal, walls[i].at((walls[i].from + walls[i].to) / 2, -depths[i]),
        0.25 * depths[i], 0.3);
  }
  return lines;
}

/// The line arrangement of the site. A cell's key has a bit for each line, telling which side the
/// cell is on.
class Arrangement {
 public:
  Arrangement(std::vector<Line> lines, const Box2& site) : lines_(std::move(lines)) {
    cells[0].ring = ringOf(site);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      std::map<std::uint64_t, Cell> parts;
      for (const auto& [key, cell] : cells) {
        for (const int side : {1, -1}) {
          Ring part = clipConvex(cell.ring, side * lines_[i].normal, side * lines_[i].offset);
          if (part.size() > 2 && signedArea(part) > 1e-9) {
            parts[side > 0 ? key : key | std::uint64_t{1} << i].ring = std::move(part);
          }
        }
      }
      cells = std::move(parts);
    }
  }

  std::uint64_t keyOf(const Vec2& point) const {
    std::uint64_t key = 0;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      key |= lines_[i].outOf(point) > 0 ? std::uint64_t{1} << i : 0;
    }
    return key;
  }

  std::map<std::uint64_t, Cell> cells;

 private:
  std::vector<Line> lines_;
};

/// How far a place lies behind the nearest wall that reaches `z`, if within that wall's depth.
std::optional<double> distanceBehind(const Vec2& place, const std::vector<Wall>& walls,
                                     const std::vector<double>& depths, double z) {
  std::optional<double> least;
  for (std::size_t i = 0; i < walls.size(); ++i) {
    const Wall& wall = walls[i];
    const double behind = wall.offset - wall.normal.dot(place);
    const double column = (wall.along().dot(place) - wall.from) / wall.columnWidth();
    if (behind > 0 && behind < depths[i] && column >= 0 &&
        column < static_cast<double>(wall.tops.size()) &&
        wall.tops[static_cast<std::size_t>(column)] >= z) {
      least = std::min(behind, least.value_or(behind));
    }
  }
  return least;
}

void priceCells(Arrangement& arrangement, const std::vector<Wall>& walls,
                const std::vector<double>& depths, const Clearance& clearance, double z) {
  constexpr double step = Clearance::step;
  const Box2 site = siteOf(walls);
  for (auto& [key, cell] : arrangement.cells) {
    cell.inside_cost = cell.outside_cost = 0;
  }
  for (double y = site.min().y() + step / 2; y < site.max().y(); y += step) {
    for (double x = site.min().x() + step / 2; x < site.max().x(); x += step) {
      const auto found = arrangement.cells.find(arrangement.keyOf({x, y}));
      if (found == arrangement.cells.end()) {
        continue;
      }
      const std::optional<double> behind = distanceBehind({x, y}, walls, depths, z);
      if (behind && *behind < 1.2) {
        found->second.outside_cost += just_behind_cost * step * step;
      } else if (clearance.at({x, y}) < z) {
        found->second.inside_cost += seen_through_cost * step * step;
      } else {
        found->second.outside_cost += (behind ? far_behind_cost : unknown_cost) * step * step;
      }
    }
  }
}

/// The cells that are inside, of those that `within` covers, if it is given.
Region cut(const Arrangement& arrangement, const std::vector<Wall>& walls, double z,
           const Region* within) {
  constexpr double forbidden = 1e9;
  cv::detail::GCGraph<double> graph;
  std::map<std::uint64_t, int> vertices;
  for (const auto& [key, cell] : arrangement.cells) {
    vertices[key] = graph.addVtx();
  }
  const int beyond = graph.addVtx();
  graph.addTermWeights(beyond, 0, forbidden);
  for (const auto& [key, cell] : arrangement.cells) {
    Vec2 middle = Vec2::Zero();
    for (std::size_t i = 0; i < cell.ring.size(); ++i) {
      const Segment2 side{cell.ring[i], cell.ring[(i + 1) % cell.ring.size()]};
      const Vec2 along = side.to - side.from;
      middle += side.from / static_cast<double>(cell.ring.size());
      const Vec2 across = side.from + along / 2 + 1e-6 * Vec2(along.y(), -along.x()).normalized();
      const auto other = vertices.find(arrangement.keyOf(across));
      // A wall that is hidden for a stretch more likely goes on in its line than steps out of it.
      const bool goes_on =
          std::ranges::any_of(walls, [&](const Wall& wall) { return liesAlong(side, wall); });
      const double unseen =
          (goes_on ? 0.7 : 1) * (along.norm() - 0.95 * seenLength(side, walls, z));
      // Past the site's border the key stays the same.
      graph.addEdges(vertices.at(key),
                     other == vertices.end() || other->first == key ? beyond : other->second,
                     unseen_wall_cost * unseen, 0);
    }
    const bool is_allowed = within == nullptr || contains(*within, middle);
    graph.addTermWeights(vertices.at(key), cell.outside_cost,
                         is_allowed ? cell.inside_cost : forbidden);
  }
  graph.maxFlow();
  Region inside;
  for (const auto& [key, cell] : arrangement.cells) {
    if (graph.inSourceSegment(vertices.at(key))) {
      inside.push_back(cell.ring);
    }
  }
  return unite(inside);
}

double seenLength(const Ring& ring, const std::vector<Wall>& walls, double z) {
  double length = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    length += seenLength(Segment2{ring[i], ring[(i + 1) % ring.size()]}, walls, z);
  }
  return length;
}

/// The region without specks, and without neighbouring buildings that the photos show little of.
Region mainParts(const Region& region, const std::vector<Wall>& walls, double z) {
  constexpr double least_area = 12;
  // A courtyard's walls count for the outline round it.
  const auto seen_of = [&](const Ring& outline) {
    double length = 0;
    for (const Ring& ring : region) {
      length += &ring == &outline || contains({outline}, ring[0]) ? seenLength(ring, walls, z) : 0;
    }
    return length;
  };
  double most_seen = 0;
  for (const Ring& ring : region) {
    most_seen = std::max(most_seen, seen_of(ring));
  }
  Region kept;
  for (const Ring& ring : region) {
    if (std::abs(signedArea(ring)) > least_area &&
        (signedArea(ring) < 0 || seen_of(ring) > 0.3 * most_seen)) {
      kept.push_back(ring);
    }
  }
  return unite(kept);
}

}  // namespace

Box2 siteOf(const std::vector<Wall>& walls) {
  Box2 site;
  for (const Wall& wall : walls) {
    for (const double out : {2.0, -1.6 * usual_depth}) {
      site.extend(wall.at(wall.from - 2, out)).extend(wall.at(wall.to + 2, out));
    }
  }
  return site;
}

double seenLength(const Segment2& side, const std::vector<Wall>& walls, double z) {
  double length = 0;
  for (const Wall& wall : walls) {
    if (!liesAlong(side, wall)) {
      continue;
    }
    for (std::size_t column = 0; column < wall.tops.size(); ++column) {
      const double left = wall.columnPlace(column) - wall.columnWidth() / 2;
      const double overlap = std::min(left + wall.columnWidth(), wall.along().dot(side.to)) -
                             std::max(left, wall.along().dot(side.from));
      length += wall.tops[column] >= z ? std::max(0.0, overlap) : 0;
    }
  }
  return std::min(length, (side.to - side.from).norm());
}

std::vector<Tier> findTiers(const std::vector<Wall>& walls, const Clearance& clearance,
                            double ground, const std::vector<double>& levels,
                            double guessed_depth) {
  std::vector<double> depths;
  depths.reserve(walls.size());
  for (const Wall& wall : walls) {
    depths.push_back(depthBehind(wall, walls, guessed_depth));
  }
  Arrangement arrangement(linesOf(walls, depths), siteOf(walls));
  std::vector<Tier> tiers;
  for (const double level : levels) {
    const double base = tiers.empty() ? ground : tiers.back().top;
    // Gables and dormers reach a little way into the tier above theirs.
    const double z = base + (tiers.empty() ? 0.6 : 0.75) * (level - base);
    priceCells(arrangement, walls, depths, clearance, z);
    Region plan = mainParts(
        cut(arrangement, walls, z, tiers.empty() ? nullptr : &tiers.back().plan), walls, z);
    if (plan.empty()) {
      break;
    }
    if (!tiers.empty() && area(plan) > 0.85 * area(tiers.back().plan)) {
      tiers.back().top = level;  // The lower level was only where the points ran out.
    } else {
      tiers.push_back({std::move(plan), base, level});
    }
  }
  return tiers;
}

}  // namespace mullion::blocks
