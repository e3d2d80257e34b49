#include "capture/layout/bays.h"

#include <algorithm>

#include "capture/facade/thumbnail.h"
#include "core/base/statistics.h"

namespace mullion::layout {
namespace {

constexpr double step_m = 0.05;
constexpr double margin_m = 0.14;

std::vector<Bay> openingsIn(const Evidence& wall, const Box2& floor) {
  std::vector<Bay> bays;
  for (const Detection& one : wall.detections) {
    const bool is_sliced = one.box.min().x() < 0.03 || one.box.max().x() > wall.size.x() - 0.03;
    if (one.kind != DetectionKind::balcony && !is_sliced && !floor.isEmpty() &&
        overlapOf(one.box, floor) > 0.75) {
      bays.push_back(
          {.kind = one.kind, .opening = one.box.intersection(floor), .score = one.score});
    }
  }
  std::ranges::sort(bays, {}, [](const Bay& bay) { return bay.opening.min().x(); });
  return bays;
}

/// Merges lights that are much nearer to each other than to the rest into one window.
std::vector<Bay> paired(const std::vector<Bay>& bays) {
  constexpr double widest_mullion_m = 0.55;
  constexpr double widest_window_m = 5;
  std::vector<double> gaps{0};
  for (std::size_t i = 1; i < bays.size(); ++i) {
    gaps.push_back(bays[i].opening.min().x() - bays[i - 1].opening.max().x());
  }
  std::ranges::sort(gaps);
  const double near = std::min(0.45 * gaps[gaps.size() * 4 / 5], widest_mullion_m);
  std::vector<Bay> joined;
  for (const Bay& bay : bays) {
    const double gap = joined.empty() ? 0 : bay.opening.min().x() - joined.back().opening.max().x();
    if (joined.empty() ||
        (gap > near || (gap > -0.2 && bay.opening.max().x() - joined.back().opening.min().x() >
                                          widest_window_m))) {
      joined.push_back(bay);
    } else {
      joined.back().opening.extend(bay.opening);
      joined.back().kind = std::max(joined.back().kind, bay.kind);
      joined.back().score = std::max(joined.back().score, bay.score);
    }
  }
  return joined;
}

void keepOneDoor(std::vector<Bay>& bays, bool is_lowest) {
  const auto door = std::ranges::max_element(
      bays, {}, [](const Bay& bay) { return bay.kind == DetectionKind::door ? bay.score : 0; });
  for (Bay& bay : bays) {
    if (!is_lowest) {
      bay.kind = DetectionKind::window;
    } else if (bay.kind == DetectionKind::door && &bay != &*door) {
      bay.kind = DetectionKind::shop;
    }
  }
}

/// Replaces each run of nearly equal steps by the straight line that fits it.
void evenOut(std::vector<double>& places) {
  constexpr double greatest_shift_m = 0.1;
  const auto fitted = [&](std::size_t first, std::size_t count) {
    const auto own = Eigen::ArrayXd::Map(&places[first], static_cast<Eigen::Index>(count));
    const Eigen::ArrayXd steps = Eigen::ArrayXd::LinSpaced(own.size(), -1, 1);
    const Eigen::ArrayXd line = own.mean() + steps * (steps * own).sum() / steps.square().sum();
    return (line - own).abs().maxCoeff() < greatest_shift_m ? std::optional(line) : std::nullopt;
  };
  for (std::size_t first = 0, count = 2; first + 2 < places.size(); first += count - 1, count = 2) {
    while (first + count < places.size() && fitted(first, count + 1)) {
      ++count;
    }
    std::ranges::copy(fitted(first, count).value(), &places[first]);
  }
}

void alignAxes(std::vector<std::vector<Bay>>& floors) {
  constexpr double same_axis_m = 0.22;
  std::vector<Bay*> all;
  for (std::vector<Bay>& bays : floors) {
    std::ranges::transform(bays, std::back_inserter(all), [](Bay& bay) { return &bay; });
  }
  const auto axis_of = [](const Bay* bay) { return bay->opening.center().x(); };
  std::ranges::sort(all, {}, axis_of);
  std::vector<std::vector<Bay*>> columns;
  for (Bay* bay : all) {
    const bool is_new = columns.empty() || axis_of(bay) > axis_of(columns.back()[0]) + same_axis_m;
    (is_new ? columns.emplace_back() : columns.back()).push_back(bay);
  }
  std::vector<double> axes(columns.size());
  std::ranges::transform(columns, axes.begin(), [&](const std::vector<Bay*>& column) {
    return axis_of(column[column.size() / 2]);
  });
  evenOut(axes);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (Bay* bay : columns[i]) {
      bay->opening.translate(Vec2(axes[i] - axis_of(bay), 0));
    }
  }
}

/// How far ornament reaches from one side of a box, within `room`.
double reachOf(const Evidence& wall, const Box2& box, int axis, int way, double room,
               double least_cover) {
  int steps = 0;
  for (Box2 strip = box; (steps + 1) * step_m < room; ++steps) {
    strip.min()[axis] =
        (way < 0 ? box.min()[axis] - step_m : box.max()[axis]) + way * (steps + 1) * step_m;
    strip.max()[axis] = strip.min()[axis] + step_m;
    // A frame may part an opening from its pediment.
    if (wall.ornament.meanIn(strip) < least_cover &&
        wall.ornament.meanIn(strip.translated(way * 0.25 * axis * Vec2::Unit(axis))) <
            least_cover) {
      break;
    }
  }
  return steps * step_m;
}

void addSurround(Bay& bay, const Evidence& wall, const Box2& floor) {
  constexpr double widest_surround_m = 0.7;
  const Box2& opening = bay.opening;
  Box2& cell = bay.cell = opening;
  cell.min().y() -=
      margin_m + reachOf(wall, opening, 1, -1, opening.min().y() - floor.min().y(), 0.3);
  cell.max().y() +=
      margin_m + reachOf(wall, opening, 1, 1, floor.max().y() - opening.max().y(), 0.3);
  const double aside = margin_m + (reachOf(wall, cell, 0, -1, widest_surround_m, 0.2) +
                                   reachOf(wall, cell, 0, 1, widest_surround_m, 0.2)) /
                                      2;
  cell.min().x() -= aside;
  cell.max().x() += aside;
  for (const Detection& one : wall.detections) {
    if (one.kind == DetectionKind::balcony && floor.contains(one.box.center()) &&
        overlapOf(one.box, cell) > 0.2) {
      bay.has_balcony = true;
    }
  }
  cell.min().y() = bay.kind == DetectionKind::window ? cell.min().y() : floor.min().y();
  cell.clamp(floor);
}

/// Between the cells, over the floor's whole height.
std::vector<Box2> piersBetween(const std::vector<Bay>& bays, const Box2& floor) {
  std::vector<Box2> piers;
  for (std::size_t i = 1; i < bays.size(); ++i) {
    const Box2 pier(Vec2(bays[i - 1].cell.max().x(), floor.min().y()),
                    Vec2(bays[i].cell.min().x(), floor.max().y()));
    if (pier.sizes().x() > 2 * step_m) {
      piers.push_back(pier);
    }
  }
  return piers;
}

Box2 partOf(Box2 box, int axis, int index, int count) {
  const double size = box.sizes()[axis] / count;
  box.min()[axis] += index * size;
  box.max()[axis] = box.min()[axis] + size;
  return box;
}

/// How much a pier's vertical strips differ in colour from the whole pier.
double unevennessOf(const Evidence& wall, const Box2& pier) {
  constexpr int rows = 4;
  const int strips = std::max(static_cast<int>(pier.sizes().x() / 0.2), 2);
  double sum = 0;
  for (int i = 0; i < rows * strips; ++i) {
    const Box2 row = partOf(pier, 1, i / strips, rows);
    sum += (wall.colourIn(partOf(row, 0, i % strips, strips)) - wall.colourIn(row)).norm() *
           (1 - wall.hidden.meanIn(row));
  }
  return sum / (rows * strips) + 12 * wall.pillar.meanIn(pier);
}

}  // namespace

std::vector<std::vector<Bay>> baysOf(const Evidence& wall, const std::vector<Box2>& floors) {
  std::vector<std::vector<Bay>> all;
  for (const Box2& floor : floors) {
    all.push_back(paired(openingsIn(wall, floor)));
    keepOneDoor(all.back(), all.size() == 1);
  }
  alignAxes(all);
  for (std::size_t floor = 0; floor < all.size(); ++floor) {
    for (Bay& bay : all[floor]) {
      addSurround(bay, wall, floors[floor]);
    }
  }
  return all;
}

Piers piersOf(const Evidence& wall, const Box2& floor, const std::vector<Bay>& bays,
              const Vec3& wall_colour) {
  constexpr double seen_difference = 8;
  constexpr double ornate_unevenness = 5;
  std::vector<Box2> piers = piersBetween(bays, floor);
  if (piers.empty() && bays.size() > 1) {
    return Piers::ornate;
  }
  std::vector<double> unevenness(piers.size());
  std::ranges::transform(piers, unevenness.begin(),
                         [&](const Box2& pier) { return unevennessOf(wall, pier); });
  if (!piers.empty() && medianOf(unevenness) > ornate_unevenness) {
    return Piers::ornate;
  }
  if (piers.empty()) {
    piers = {partOf(floor, 0, 1, 8), partOf(floor, 0, 6, 8)};
  }
  const int slices = static_cast<int>(floor.sizes().y() / 0.12) + 1;
  int unlike = 0;
  for (int slice = 0; slice < slices; ++slice) {
    std::vector<double> differences;
    for (const Box2& pier : piers) {
      const Box2 part = partOf(pier, 1, slice, slices);
      const double difference =
          (wall.colourIn(part) - wall_colour).cwiseProduct(Vec3(0.6, 1, 1)).norm();
      differences.push_back(
          wall.hidden.meanIn(part) > 0.25 ? 0 : difference + 10 * wall.moulding.meanIn(part));
    }
    unlike += medianOf(differences) > seen_difference ? 1 : 0;
  }
  return unlike > 1 ? Piers::banded : Piers::plain;
}

Vec3 wallColourOf(const Evidence& wall, const std::vector<std::vector<Bay>>& floors) {
  std::vector<Vec3> colours;
  for (const std::vector<Bay>& bays : floors) {
    for (const Box2& pier :
         bays.empty() ? std::vector<Box2>() : piersBetween(bays, bays[0].opening)) {
      if (wall.hidden.meanIn(pier) < 0.2) {
        colours.push_back(wall.colourIn(pier));
      }
    }
  }
  return colours.empty() ? wall.colourIn(Box2(Vec2::Zero(), wall.size))
                         : facade::medianColour(colours);
}

}  // namespace mullion::layout
