#include "editor/photo_lines.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include "document/captures.h"

namespace mullion::editor {
namespace {

/// Scales and shifts the 3D view's picture: first to where a building usually is in a photo, then
/// so that the marked lines pass through their strokes.
Sight assumedSight(const Workspace& workspace, const Building& building, PhotoId photo,
                   const std::vector<Solid>& solids, Pane pane) {
  constexpr double usual_weight = 0.02;
  Sight sight{workspace.camera()};
  Box2 seen;
  for (const Solid& solid : solids) {
    for (const Vec3& vertex : solid.vertices) {
      seen.extend(sight.project(vertex).value_or(sight.camera.lens.principal_px));
    }
  }
  const PlaneView& view = workspace.planeView(pane);
  const Vec2 half = seen.sizes().cwiseMax(1) / 2;
  const Vec2 usual_half = half * 0.4 * view.contentBox().sizes().cwiseQuotient(half).minCoeff();
  // The unknowns are where the picture's middle goes, and its half size.
  Eigen::Matrix4d normal = usual_weight * Eigen::Matrix4d::Identity();
  Eigen::Vector4d right;
  right << usual_weight * view.contentBox().center(), usual_weight * usual_half;
  const NamedValues values = parameterValues(building.massing.parameters);
  const std::vector<Solid> all = solidsOf(building, true);
  for (const StoredMark& mark : building.marks) {
    const Segment3 line = locate(mark.line, all, values);
    const std::optional<Vec2> middle = sight.project((line.from + line.to) / 2);
    if (mark.photo == photo && middle) {
      const Segment2 stroke = strokeInPane(mark, view);
      const Vec2 across = (stroke.to - stroke.from).unitOrthogonal();
      Eigen::Vector4d row;
      row << across, across.cwiseProduct((*middle - seen.center()).cwiseQuotient(half));
      normal += row * row.transpose();
      right += row * across.dot(stroke.from);
    }
  }
  const Eigen::Vector4d fit = normal.ldlt().solve(right);
  sight.scale = fit.tail<2>().cwiseMax(usual_half / 10).cwiseQuotient(half);
  sight.shift = fit.head<2>() - sight.scale.cwiseProduct(seen.center());
  return sight;
}

void addLayoutLines(std::vector<PhotoLine>& lines, const Sight& sight, const Building& building,
                    const std::vector<Solid>& solids) {
  const std::vector<Volume> blocks = volumesOf(solids);
  for (const Layout& layout : building.facades.layouts) {
    const FaceSheet sheet(building, layout.block, layout.face);
    for (std::size_t i = 0;
         i < sheet.lines.size() && sheet.frame.heightOf(sight.camera.pose.centre) > 0; ++i) {
      const Segment2& segment = sheet.lines[i].segment;
      lines.push_back(
          {{{layout.block, layout.face},
            sight.trace({sheet.frame.toWorld(segment.from), sheet.frame.toWorld(segment.to)},
                        blocks, 2)},
           i});
    }
  }
}

}  // namespace

std::optional<std::size_t> surveyedBuilding(const Workspace& workspace, const Document& document) {
  const std::optional<std::size_t> marked = markedIndex(document, workspace.activeCapture());
  return marked ? marked : workspace.activeBuilding();
}

std::vector<PhotoLine> photoLines(const Workspace& workspace, const Document& document, Pane pane,
                                  bool layouts_too) {
  const std::optional<std::size_t> index = surveyedBuilding(workspace, document);
  if (!index || !workspace.photoIn(pane) || workspace.scene().buildings()[*index].solids.empty()) {
    return {};
  }
  const Building& building = document.buildings[*index];
  const std::vector<Solid>& solids = workspace.scene().buildings()[*index].solids;
  const std::optional<Sight> solved = Sight::of(workspace, document, pane);
  const PhotoId photo = document.photos[workspace.photoIn(pane).value()].id;
  const Sight sight = solved ? *solved : assumedSight(workspace, building, photo, solids, pane);
  std::vector<PhotoLine> lines;
  for (SeenLine& edge : seenEdges(sight, solids)) {
    lines.push_back({std::move(edge)});
  }
  if (layouts_too) {
    addLayoutLines(lines, sight, building, solids);
  }
  return lines;
}

const PhotoLine* evidentLine(const std::vector<PhotoLine>& lines, const Segment2& stroke) {
  constexpr double greatest_sine = 0.45;
  // A layout has lines everywhere, so one must be clearly nearer than any edge.
  constexpr double layout_handicap = 2;
  const Vec2 along = (stroke.to - stroke.from).normalized();
  const PhotoLine* best = nullptr;
  double least = std::numeric_limits<double>::infinity();
  for (const PhotoLine& line : lines) {
    const std::vector<Segment2>& pieces = line.seen.pieces;
    if (pieces.empty() ||
        std::abs(cross(along, (pieces.back().to - pieces.front().from).normalized())) >
            greatest_sine) {
      continue;
    }
    const double distance = line.seen.distanceTo(stroke.from) + line.seen.distanceTo(stroke.to);
    const double cost = (distance + 1) * (line.layout_line ? layout_handicap : 1);
    if (cost < least - 0.01) {
      least = cost;
      best = &line;
    }
  }
  return best;
}

Segment2 strokeInPane(const StoredMark& mark, const PlaneView& view) {
  const Box2 box = view.contentBox();
  return {box.min() + mark.stroke.from.cwiseProduct(box.sizes()),
          box.min() + mark.stroke.to.cwiseProduct(box.sizes())};
}

}  // namespace mullion::editor
