#include "formats/drawing.h"

#include <algorithm>
#include <map>

#include "core/elements/openings.h"
#include "core/elements/scope.h"
#include "core/elements/storeys.h"
#include "core/scene/feature_edges.h"
#include "formats/ortho_view.h"

namespace mullion::formats {
namespace {

using Line = MeasuredDrawing::Line;
using Edges = std::vector<std::pair<LineKind, Segment3>>;

/// A plan is cut this far above its floor.
constexpr double cut_height_m = 1.4;

LineKind kindOf(const Opening& opening) {
  return opening.kind == CellKind::door ? LineKind::doors : LineKind::windows;
}

void addRing(LineKind kind, const Frame& frame, const Ring& ring, Edges& edges) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    edges.emplace_back(
        kind, Segment3{frame.toWorld(ring[i]), frame.toWorld(ring[(i + 1) % ring.size()])});
  }
}

Edges edgesOf(const Elements& elements, const Vec3& to_viewer) {
  Edges edges;
  for (const DressedFace& dressed : elements.faces) {
    const Face& face = dressed.face;
    for (const Ring& ring : dressed.is_flat ? face.outline() : Region()) {
      addRing(face.isRoof() ? LineKind::roof : LineKind::walls, face.frame, ring, edges);
    }
    if (face.frame.normal.dot(to_viewer) < 0.02) {
      continue;
    }
    for (const Opening& opening : openingsOf(elements, dressed)) {
      Frame raised = face.frame;
      raised.origin += opening.projection_m * raised.normal;
      addRing(kindOf(opening), raised, ringOf(opening.box), edges);
    }
  }
  for (const Segment3& edge : trimEdgesOf(elements)) {
    edges.emplace_back(LineKind::trim, edge);
  }
  for (const MeshEdge& edge : meshEdgesOf(elements)) {
    if (edge.kind != MeshEdge::Kind::gentle) {
      edges.emplace_back(LineKind::trim, edge.line);
    }
  }
  return edges;
}

/// Lines of one kind that lie on or continue each other become one.
std::vector<Line> joined(const std::vector<Line>& lines) {
  constexpr double same_m = 0.002;
  std::map<std::tuple<LineKind, long, long>, std::vector<Segment2>> rails;
  const auto way_of = [](const Segment2& ends) { return Vec2((ends.to - ends.from).normalized()); };
  for (auto [kind, ends] : lines) {
    if (way_of(ends).dot(Vec2(0.91, 0.41)) < 0) {
      std::swap(ends.from, ends.to);
    }
    const Vec2 way = way_of(ends);
    rails[{kind, std::lround(1000 * std::atan2(way.y(), way.x())),
           std::lround(cross(way, ends.from) / same_m + 0.13)}]
        .push_back(ends);
  }
  std::vector<Line> result;
  for (auto& [rail, pieces] : rails) {
    const Vec2 way = way_of(pieces.front());
    std::ranges::sort(pieces, {}, [&](const Segment2& piece) { return way.dot(piece.from); });
    result.push_back({std::get<0>(rail), pieces.front()});
    for (const Segment2& piece : pieces) {
      if (Vec2& end = result.back().ends.to; way.dot(piece.from - end) > same_m) {
        result.push_back({std::get<0>(rail), piece});
      } else if (way.dot(piece.to - end) > 0) {
        end = piece.to;
      }
    }
  }
  return result;
}

std::vector<double> levelsOf(const SiteBuilding& building) {
  std::vector<double> levels;
  std::ranges::transform(knownStoreysOf(building.elements), std::back_inserter(levels),
                         &Storey::level_m);
  return levels;
}

class SheetMaker {
 public:
  SheetMaker(const std::vector<SiteBuilding>& buildings, double scale, const Progress& progress)
      : buildings_(buildings), progress_(progress), scale_(scale), letter_(0.0025 * scale) {}

  MeasuredDrawing viewFrom(Projection side) const {
    const OrthoView view(buildings_, frameOf(buildings_, side), 100, 2e7, false, progress_);
    MeasuredDrawing drawing;
    Box2 blocks;
    for (const SiteBuilding& building : buildings_) {
      for (const auto& [kind, edge] : edgesOf(building.elements, view.frame().normal)) {
        for (const Segment2& part : view.seenPartsOf(edge)) {
          if (kind != LineKind::roof || !view.isFlatAcross(part)) {
            drawing.lines.push_back({kind, part});
          }
        }
      }
      for (const Solid& solid : building.elements.solids) {
        for (const Vec3& vertex : solid.vertices) {
          blocks.extend(view.frame().toPlane(vertex));
        }
      }
    }
    drawing.lines = joined(drawing.lines);
    const Box2 all = view.bounds().merged(blocks);
    measure({blocks.min(), {blocks.max().x(), blocks.min().y()}},
            blocks.min().y() - all.min().y() + 3 * letter_, drawing);
    const double left = all.min().x();
    measure({{left, blocks.max().y()}, {left, blocks.min().y()}}, 5 * letter_, drawing);
    const std::vector<double> levels = levelsOf(buildings_.front());
    for (std::size_t i = 1; i < levels.size() && side != Projection::roof; ++i) {
      measure({{left, levels[i]}, {left, levels[i - 1]}}, 2 * letter_, drawing);
    }
    entitle(side == Projection::roof ? "Roof plan"
                                     : fmt::format("Elevation, {}", projection_names[side]),
            drawing);
    return drawing;
  }

  /// Of the first floor, and of each that has another outline than the one below.
  std::vector<MeasuredDrawing> plans() const {
    const SiteBuilding& first = buildings_.front();
    std::vector<double> levels = levelsOf(first);
    if (levels.empty()) {
      levels.push_back(boundsOf(first.elements.solids).min().z());
    }
    std::vector<MeasuredDrawing> drawings;
    double area_below = 0;
    for (std::size_t floor = 0; floor < levels.size(); ++floor) {
      const Region walls = wallsAt(levels[floor] + cut_height_m);
      if (floor == 0 || std::abs(area(walls) - area_below) > 0.1) {
        drawings.push_back(planOf(walls, levels[floor] + cut_height_m));
        entitle(fmt::format("Plan, floor {}", floor + 1), drawings.back());
      }
      area_below = area(walls);
    }
    return drawings;
  }

 private:
  Region wallsAt(double z) const {
    const Frame frame = frameOf(buildings_, Projection::plan);
    Region walls;
    for (const SiteBuilding& building : buildings_) {
      for (const Solid& solid : building.elements.solids) {
        const Box3 bounds = solid.bounds();
        if (solid.faces.front().role == FaceRole::side && bounds.min().z() <= z &&
            z < bounds.max().z()) {
          std::ranges::move(solid.regionOf(solid.face("top"), frame), std::back_inserter(walls));
        }
      }
    }
    return unite(walls);
  }

  MeasuredDrawing planOf(const Region& walls, double z) const {
    constexpr double opening_depth_m = 0.25;
    const Frame frame = frameOf(buildings_, Projection::plan);
    MeasuredDrawing drawing;
    for (const Ring& ring : walls) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Segment2 wall{ring[i], ring[(i + 1) % ring.size()]};
        drawing.lines.push_back({LineKind::walls, wall});
        measure(wall, 3 * letter_, drawing);
      }
    }
    Edges edges;
    for (const SiteBuilding& building : buildings_) {
      for (const DressedFace& dressed : building.elements.faces) {
        const Frame& wall = dressed.face.frame;
        for (const Opening& opening : openingsOf(building.elements, dressed)) {
          const Box2& box = opening.box;
          if (wall.toWorld(box.min()).z() < z && z < wall.toWorld(box.max()).z()) {
            addRing(kindOf(opening), {wall.origin, wall.x, -wall.normal},
                    ringOf(Box2(Vec2(box.min().x(), 0), Vec2(box.max().x(), opening_depth_m))),
                    edges);
          }
        }
      }
    }
    for (const auto& [kind, edge] : edges) {
      drawing.lines.push_back({kind, {frame.toPlane(edge.from), frame.toPlane(edge.to)}});
    }
    return drawing;
  }

  /// A dimension, this far to the line's right. One too short for its figures is left out.
  void measure(const Segment2& line, double offset, MeasuredDrawing& drawing) const {
    const double length = (line.to - line.from).norm();
    if (length < 4 * letter_) {
      return;
    }
    Vec2 way = (line.to - line.from) / length;
    const Vec2 out(way.y(), -way.x());
    const Vec2 tick = 0.3 * letter_ * (way + out);
    drawing.lines.push_back(
        {LineKind::dimensions, {line.from + offset * out, line.to + offset * out}});
    for (const Vec2& end : {line.from, line.to}) {
      const Vec2 at = end + offset * out;
      drawing.lines.push_back(
          {LineKind::dimensions, {at - 1.5 * letter_ * out, at + 0.5 * letter_ * out}});
      drawing.lines.push_back({LineKind::dimensions, {at - tick, at + tick}});
    }
    // Figures read from below or from the right.
    way *= way.dot(Vec2(1, 0.01)) < 0 ? -1 : 1;
    drawing.labels.push_back(
        {fmt::format("{:.2f}", length),
         (line.from + line.to) / 2 + offset * out + 0.4 * letter_ * Vec2(-way.y(), way.x()),
         letter_, degrees(std::atan2(way.y(), way.x()))});
  }

  void entitle(const std::string& title, MeasuredDrawing& drawing) const {
    const Box2 bounds = drawing.lines.empty() ? Box2(Vec2::Zero()) : drawing.bounds();
    drawing.labels.push_back({fmt::format("{}, 1:{:g}, in metres", title, scale_),
                              {bounds.center().x(), bounds.min().y() - 3 * letter_},
                              1.4 * letter_});
  }

  const std::vector<SiteBuilding>& buildings_;
  const Progress& progress_;
  double scale_;
  double letter_;
};

/// Sets the drawings in a row, under what the sheet has. The first stays where it is if it can.
void addRow(const std::vector<MeasuredDrawing>& row, double gap, MeasuredDrawing& sheet) {
  Box2 band;
  for (const MeasuredDrawing& drawing : row) {
    band.extend(drawing.bounds());
  }
  const Box2 above = sheet.bounds();
  const double drop = above.isEmpty() ? 0 : above.min().y() - gap - band.max().y();
  double left = (above.isEmpty() ? row.front().bounds() : above).min().x();
  for (const MeasuredDrawing& drawing : row) {
    const Vec2 shift(left - drawing.bounds().min().x(), drop);
    for (const auto& [kind, ends] : drawing.lines) {
      sheet.lines.push_back({kind, {ends.from + shift, ends.to + shift}});
    }
    for (const MeasuredDrawing::Label& label : drawing.labels) {
      sheet.labels.emplace_back(label).at += shift;
    }
    left += drawing.bounds().sizes().x() + gap;
  }
}

}  // namespace

Box2 MeasuredDrawing::bounds() const {
  Box2 box;
  for (const Line& line : lines) {
    box.extend(line.ends.from).extend(line.ends.to);
  }
  for (const Label& label : labels) {
    const Eigen::Rotation2Dd turn(radians(label.turn_degrees));
    const double half = 0.4 * label.height * static_cast<double>(label.text.size());
    box.extend(label.at + turn * Vec2(-half, 0)).extend(label.at + turn * Vec2(half, label.height));
  }
  return box;
}

Frame frameOf(const std::vector<SiteBuilding>& buildings, Projection view) {
  const Vec3 up = Vec3::UnitZ();
  const Vec3 front_x = Scope::around(buildings.front().elements.solids).axes.col(0);
  if (view == Projection::roof || view == Projection::plan) {
    return {Vec3::Zero(), front_x, up.cross(front_x), up};
  }
  const Vec3 x = Eigen::AngleAxisd(radians(90 * static_cast<int>(view)), up) * front_x;
  return {Vec3::Zero(), x, up, x.cross(up)};
}

MeasuredDrawing drawSheet(const std::vector<SiteBuilding>& buildings,
                          std::optional<Projection> view, double scale, const Progress& progress) {
  const SheetMaker maker(buildings, scale, progress);
  const double gap = 0.02 * scale;
  if (view && view != Projection::plan) {
    return maker.viewFrom(*view);
  }
  MeasuredDrawing sheet;
  std::vector<MeasuredDrawing> plans = maker.plans();
  if (!view) {
    addRow({maker.viewFrom(Projection::front), maker.viewFrom(Projection::right)}, gap, sheet);
    addRow({maker.viewFrom(Projection::back), maker.viewFrom(Projection::left)}, gap, sheet);
    plans.push_back(maker.viewFrom(Projection::roof));
  }
  addRow(plans, gap, sheet);
  return sheet;
}

}  // namespace mullion::formats
