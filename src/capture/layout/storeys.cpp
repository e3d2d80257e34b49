#include "capture/layout/storeys.h"

#include <fmt/format.h>

#include <algorithm>

#include "capture/facade/rule_book.h"
#include "capture/facade/thumbnail.h"
#include "core/base/statistics.h"

namespace mullion::layout {
namespace {

/// The mean of a quantity at a height, over all walls that reach it.
double meanAt(const std::vector<ExaminedWall>& walls, SummedAreaTable Evidence::* quantity,
              double height_m) {
  Vec2 sum(0, 1e-9);
  for (const ExaminedWall& wall : walls) {
    const Vec2& size = wall.evidence.size;
    const double y = height_m - wall.foot_m;
    if (const Box2 line(Vec2(0, y - 0.05), Vec2(size.x(), y + 0.05)); y > 0 && y < size.y()) {
      sum += size.x() *
             Vec2((wall.evidence.*quantity).meanIn(line), 1 - wall.evidence.hidden.meanIn(line));
    }
  }
  return std::min(sum.x() / sum.y(), 1.0);
}

/// Between two heights, near the part `usual` of the way.
double clearestBetween(const std::vector<ExaminedWall>& walls, double from, double to,
                       double usual) {
  constexpr int steps = 20;
  double best = from;
  double least = std::numeric_limits<double>::infinity();
  for (int step = 1; step < steps; ++step) {
    const double part = 1.0 * step / steps;
    const double height = std::lerp(from, to, part);
    const double cost = meanAt(walls, &Evidence::ornament, height) +
                        0.15 * meanAt(walls, &Evidence::moulding, height) +
                        1.2 * std::pow(part - usual, 2);
    best = cost < least ? height : best;
    least = std::min(least, cost);
  }
  return best;
}

}  // namespace

std::vector<Box2> rowsOf(const std::vector<ExaminedWall>& walls) {
  std::vector<Box2> openings;
  for (const ExaminedWall& wall : walls) {
    for (const Detection& one : wall.evidence.detections) {
      if (one.kind != DetectionKind::balcony && one.score > 0) {
        openings.push_back(one.box.translated(Vec2(0, wall.foot_m)));
      }
    }
  }
  const double usual_height = openings.empty() ? 0 : [&] {
    std::vector<double> heights(openings.size());
    std::ranges::transform(openings, heights.begin(),
                           [](const Box2& box) { return box.sizes().y(); });
    return medianOf(heights);
  }();
  std::vector<Box2> rows;
  while (!openings.empty()) {
    const auto line_of = [&](const Box2& box) {
      std::vector<Box2> line;
      std::ranges::copy_if(openings, std::back_inserter(line),
                           [&](const Box2& other) { return likenessAlong(box, other, 1) > 0.55; });
      return line;
    };
    const Box2 seed = std::ranges::max(openings, {}, [&](const Box2& box) {
      return static_cast<double>(line_of(box).size()) * std::min(box.sizes().y(), usual_height);
    });
    const Box2 row = medianBoxOf(line_of(seed));
    // A basement's lights, or a transom's, belong to the floor beside them.
    const bool is_basement = row.sizes().y() < 0.7 * usual_height && row.max().y() < usual_height;
    if (!is_basement && std::ranges::none_of(rows, [&](const Box2& other) {
          return likenessAlong(row, other, 1) > 0.2 ||
                 std::abs(row.center().y() - other.center().y()) < 0.8 * usual_height;
        })) {
      rows.push_back(row);
    }
    std::erase_if(openings, [&](const Box2& box) { return likenessAlong(seed, box, 1) > 0.3; });
  }
  std::ranges::sort(rows, {}, [](const Box2& row) { return row.min().y(); });
  return rows;
}

double storeyHeightOf(const std::vector<Box2>& rows) {
  constexpr double storey_to_window = 1.9;
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    steps.push_back(rows[i].center().y() - rows[i - 1].center().y());
  }
  return steps.empty() ? storey_to_window * rows[0].sizes().y() : medianOf(steps);
}

std::vector<Floor> floorsOf(const std::vector<ExaminedWall>& walls, double height_m) {
  constexpr double least_cornice_m = 0.25;
  const std::vector<Box2> rows = rowsOf(walls);
  std::vector<Floor> floors{{"ground", 0.0, FloorRole::single}};
  if (rows.empty()) {
    return floors;
  }
  const double storey = storeyHeightOf(rows);
  // A ground floor may have no opening that shows.
  double below = rows[0].min().y() - storey + rows[0].sizes().y();
  for (const Box2& row : rows) {
    if (&row != rows.data() || row.min().y() > 0.9 * storey) {
      floors.push_back(
          {fmt::format("floor{}", floors.size()),
           facade::toCentimetres(clearestBetween(walls, std::max(below, 0.0), row.min().y(), 0.6)),
           FloorRole::repeating});
    }
    below = row.max().y();
  }
  const double gap = std::max(storey - rows.back().sizes().y(), 0.5);
  if (const double end = std::min(below + gap, height_m - least_cornice_m); end > below + 0.15) {
    floors.push_back({"cornice", facade::toCentimetres(clearestBetween(walls, below, end, 0.55)),
                      FloorRole::trim});
  }
  return floors;
}

}  // namespace mullion::layout
