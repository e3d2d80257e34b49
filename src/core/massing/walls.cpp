#include "core/massing/walls.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <optional>
#include <span>

#include "core/base/statistics.h"
#include "core/massing/volume.h"

namespace mullion::inline core {
namespace {

constexpr double same_place_m = 0.002;

/// A contour's face over the heights at which that contour holds.
struct WallPanel {
  Box2 box;
  double left_turn_radians = 0;
  double right_turn_radians = 0;
};

struct WallPlane {
  Frame frame;
  std::vector<WallPanel> panels;
};

Vec3 at(const Vec2& point, double z) {
  return {point.x(), point.y(), z};
}

/// A solid that has floors.
struct Extrusion {
  Region plan;
  Volume volume;

  const Box3& bounds() const { return volume.bounds(); }
};
using Extrusions = std::vector<const Extrusion*>;

std::vector<double> levelsOf(const Extrusions& solids) {
  std::vector<double> levels;
  for (const Extrusion* solid : solids) {
    levels.push_back(solid->bounds().min().z());
    levels.push_back(solid->bounds().max().z());
  }
  std::ranges::sort(levels);
  const auto repeats =
      std::ranges::unique(levels, [](double a, double b) { return b - a < same_place_m / 4; });
  levels.erase(repeats.begin(), repeats.end());
  return levels;
}

Region planAt(const Extrusions& solids, double z) {
  Region plans;
  for (const Extrusion* solid : solids) {
    if (solid->bounds().min().z() <= z && z < solid->bounds().max().z()) {
      plans.insert(plans.end(), solid->plan.begin(), solid->plan.end());
    }
  }
  return unite(plans);
}

/// Less those that lie inside another as far as the cell reaches, and so add no wall to it.
Extrusions withoutBuried(Extrusions solids, const Box2& cell) {
  const auto within_cell = [&](const Extrusion* solid) {
    Box3 box = solid->bounds();
    box.min().head<2>() = box.min().head<2>().cwiseMax(cell.min());
    box.max().head<2>() = box.max().head<2>().cwiseMin(cell.max());
    return box;
  };
  std::ranges::stable_sort(solids, std::greater(), [&](const Extrusion* solid) {
    return within_cell(solid).sizes().prod();
  });
  Extrusions kept;
  for (const Extrusion* solid : solids) {
    const Box3 box = within_cell(solid);
    if (std::ranges::none_of(kept,
                             [&](const Extrusion* other) { return other->volume.contains(box); })) {
      kept.push_back(solid);
    }
  }
  std::ranges::sort(kept);
  return kept;
}

/// The part of an edge that lies in a box, with no corner where the box cuts it.
std::optional<ContourFace> partWithin(ContourFace face, const Box2& box) {
  const Vec2 from = face.edge.from;
  const Vec2 along = face.edge.to - from;
  double first = 0;
  double last = 1;
  for (const int axis : {0, 1}) {
    if (along[axis] != 0) {
      const auto [enter, leave] = std::minmax({(box.min()[axis] - from[axis]) / along[axis],
                                               (box.max()[axis] - from[axis]) / along[axis]});
      first = std::max(first, enter);
      last = std::min(last, leave);
    } else if (from[axis] < box.min()[axis] || from[axis] > box.max()[axis]) {
      return std::nullopt;
    }
  }
  if (first >= last) {
    return std::nullopt;
  }
  if (first > 0) {
    face.edge.from = from + first * along;
    face.left_turn_radians = 0;
  }
  if (last < 1) {
    face.edge.to = from + last * along;
    face.right_turn_radians = 0;
  }
  return face;
}

/// Sorts the faces of every floor's contours into planes. A contour changes at each block's foot
/// and top, so for many blocks the plan is halved into cells, each with its own few heights and
/// blocks.
class PlaneGatherer {
 public:
  void gather(const Extrusions& solids, const Box2& cell) {
    constexpr std::size_t most_unsplit = 32;
    if (solids.size() <= most_unsplit || !(split(solids, cell, 0) || split(solids, cell, 1))) {
      addContours(solids, cell);
    }
  }

  std::vector<WallPlane> planes() && { return std::move(planes_); }

 private:
  /// Cells overlap by this, so that their pieces of one wall unite and no corner is lost between.
  static constexpr double overlap_m = 0.05;

  /// At the median of the blocks' middles. False if too many of them would lie on both sides.
  bool split(const Extrusions& solids, const Box2& cell, int attempt) {
    std::vector<Box3> bounds(solids.size());
    std::ranges::transform(solids, bounds.begin(), &Extrusion::bounds);
    Box3 middles;
    for (const Box3& box : bounds) {
      middles.extend(box.center());
    }
    const int axis = (middles.sizes().x() < middles.sizes().y() ? 1 + attempt : attempt) % 2;
    std::vector<double> places(bounds.size());
    std::ranges::transform(bounds, places.begin(),
                           [&](const Box3& box) { return box.center()[axis]; });
    const double median = medianOf(std::move(places));

    std::array<Extrusions, 2> halves;
    for (std::size_t i = 0; i < solids.size(); ++i) {
      if (bounds[i].min()[axis] < median + 2 * overlap_m) {
        halves[0].push_back(solids[i]);
      }
      if (bounds[i].max()[axis] > median - 2 * overlap_m) {
        halves[1].push_back(solids[i]);
      }
    }
    std::array<Box2, 2> cells{cell, cell};
    cells[0].max()[axis] = std::min(cell.max()[axis], median + overlap_m);
    cells[1].min()[axis] = std::max(cell.min()[axis], median - overlap_m);
    for (const int half : {0, 1}) {
      halves[half] = withoutBuried(
          std::move(halves[half]),
          {cells[half].min().array() - overlap_m, cells[half].max().array() + overlap_m});
    }
    // The work grows as the square of the blocks.
    const auto work = [](const Extrusions& some) { return some.size() * some.size(); };
    if (work(halves[0]) + work(halves[1]) >= work(solids)) {
      return false;
    }
    gather(halves[0], cells[0]);
    gather(halves[1], cells[1]);
    return true;
  }

  void addContours(const Extrusions& solids, const Box2& cell) {
    Box3 bounds;
    for (const Extrusion* solid : solids) {
      bounds.extend(solid->bounds());
    }
    std::vector<std::size_t> nearby = planesCrossing(bounds);
    // Most edges go on from level to level.
    std::map<std::array<double, 4>, std::size_t> known;
    const std::vector<double> levels = levelsOf(solids);
    for (std::size_t i = 1; i < levels.size(); ++i) {
      for (const Contour& contour : contoursOf(planAt(solids, (levels[i - 1] + levels[i]) / 2))) {
        for (const ContourFace& whole : contour) {
          if (const std::optional<ContourFace> face = partWithin(whole, cell)) {
            const auto& [from, to] = whole.edge;
            const auto [entry, is_new] = known.try_emplace({from.x(), from.y(), to.x(), to.y()});
            if (is_new) {
              entry->second = planeThrough(whole.edge, nearby);
            }
            WallPlane& plane = planes_[entry->second];
            plane.panels.push_back({Box2(plane.frame.toPlane(at(face->edge.from, levels[i - 1])),
                                         plane.frame.toPlane(at(face->edge.to, levels[i]))),
                                    face->left_turn_radians, face->right_turn_radians});
          }
        }
      }
    }
  }

  std::vector<std::size_t> planesCrossing(const Box3& box) const {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < planes_.size(); ++i) {
      const Frame& frame = planes_[i].frame;
      if (std::abs(frame.heightOf(box.center())) <
          frame.normal.cwiseAbs().dot(box.sizes()) / 2 + same_place_m) {
        indices.push_back(i);
      }
    }
    return indices;
  }

  /// The index of one of the `nearby` planes, or else of a new one, which joins them.
  std::size_t planeThrough(const Segment2& edge, std::vector<std::size_t>& nearby) {
    const Vec3 along = at(edge.to - edge.from, 0).normalized();
    for (const std::size_t index : nearby) {
      if (const Frame& frame = planes_[index].frame;
          frame.x.dot(along) > 0.99 && std::abs(frame.heightOf(at(edge.from, 0))) < same_place_m &&
          std::abs(frame.heightOf(at(edge.to, 0))) < same_place_m) {
        return index;
      }
    }
    nearby.push_back(planes_.size());
    planes_.push_back({{at(edge.from, 0), along, Vec3::UnitZ(), along.cross(Vec3::UnitZ())}});
    return nearby.back();
  }

  std::vector<WallPlane> planes_;
};

/// Sets each wall's turn at its left end, or else at its right. The lowest corner holds for the
/// whole height. Where there is none, the wall goes on flat.
void setTurns(std::vector<WallPanel> panels, bool is_left, std::span<Face> walls,
              const std::vector<Box2>& boxes) {
  const auto end_of = [&](const Box2& box) { return (is_left ? box.min() : box.max()).x(); };
  const auto panel_end = [&](const WallPanel& panel) { return end_of(panel.box); };
  std::ranges::stable_sort(panels, {}, panel_end);
  for (std::size_t i = 0; i < walls.size(); ++i) {
    const Box2& box = boxes[i];
    double lowest = box.max().y();
    for (auto panel = std::ranges::upper_bound(panels, end_of(box) - same_place_m, {}, panel_end);
         panel != panels.end() && panel_end(*panel) < end_of(box) + same_place_m; ++panel) {
      if (const double middle = panel->box.center().y();
          middle >= box.min().y() && middle < lowest) {
        lowest = middle;
        (is_left ? walls[i].left_turn_radians : walls[i].right_turn_radians) =
            is_left ? panel->left_turn_radians : panel->right_turn_radians;
      }
    }
  }
}

}  // namespace

std::vector<Face> stackWalls(const std::vector<Solid>& solids) {
  const Vec2 everywhere = Vec2::Constant(std::numeric_limits<double>::infinity());
  std::vector<Extrusion> extrusions;
  for (const Solid& solid : solids) {
    if (hasFloors(solid)) {
      extrusions.push_back({planOf(solid), Volume(solid)});
    }
  }
  Extrusions all(extrusions.size());
  std::iota(all.begin(), all.end(), extrusions.data());
  PlaneGatherer gatherer;
  gatherer.gather(all, {-everywhere, everywhere});
  std::vector<Face> walls;
  for (const WallPlane& plane : std::move(gatherer).planes()) {
    Region region;
    for (const WallPanel& panel : plane.panels) {
      region.push_back(ringOf(panel.box));
    }
    std::vector<Box2> boxes;
    for (const Ring& strip : trapezoids(region.size() > 1 ? unite(region) : region)) {
      const Box2& box = boxes.emplace_back(boundsOf({strip}));
      Face& wall = walls.emplace_back(Face{.frame = plane.frame, .size = box.sizes()});
      wall.frame.origin = plane.frame.toWorld(box.min());
    }
    for (const bool is_left : {true, false}) {
      setTurns(plane.panels, is_left, std::span(walls).last(boxes.size()), boxes);
    }
  }
  return walls;
}

}  // namespace mullion::inline core
