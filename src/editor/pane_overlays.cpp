#include "editor/pane_overlays.h"

#include <algorithm>

#include "capture/survey/survey.h"
#include "core/grammar/program.h"
#include "document/edits/group_edits.h"
#include "editor/parts/mesh_parts.h"
#include "editor/photo_lines.h"
#include "editor/photo_progress.h"
#include "editor/picking.h"

namespace mullion::editor {
namespace {

void addGrid(Overlay& overlay, const Workspace& workspace) {
  constexpr int lines_each_way = 8;
  const double step = workspace.units == Units::feet ? 20 * unitLength(Units::feet) : 5;
  const Sight sight{workspace.camera()};
  std::vector<Volume> blocks;
  for (const DerivedBuilding& building : workspace.scene().buildings()) {
    std::ranges::copy(volumesOf(building.solids), std::back_inserter(blocks));
  }
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = -lines_each_way; i <= lines_each_way; ++i) {
      const Vec3 middle = i * step * Vec3::Unit(1 - axis);
      const Vec3 half = lines_each_way * step * Vec3::Unit(axis);
      const Colour axis_colour = axis == 0 ? Colour{200, 70, 70, 110} : Colour{60, 150, 80, 110};
      addLines(overlay,
               sight.trace({middle - half, middle + half}, blocks, blocks.empty() ? 16 : 80),
               i == 0 ? axis_colour : Colour{70, 70, 70, 36});
    }
  }
}

/// Lights the cells that come of the selected rule and can be seen.
void addRuleCells(Overlay& overlay, const Sight& sight, const DerivedBuilding& shown,
                  const Style& style, const std::string& rule) {
  constexpr std::size_t most_cells = 1500;
  const std::vector<Program::Rule>& rules = style.program().rules;
  const std::vector<Volume> blocks = volumesOf(shown.solids);
  std::vector<bool> is_under;
  is_under.reserve(shown.trace.calls.size());
  for (const Trace::Call& call : shown.trace.calls) {
    is_under.push_back(rules[call.rule].name == rule ||
                       (!is_under.empty() && is_under[call.caller]));
  }
  for (std::size_t i = 0; i < shown.trace.origins.size() && overlay.fills.size() < most_cells;
       ++i) {
    const Instance& instance = shown.model->instances[i];
    const Vec3 middle = (instance.origin + (instance.x + instance.y) / 2).cast<double>();
    if (is_under[shown.trace.origins[i].call] && instance.outline == Instance::whole &&
        !sight.trace({middle, middle}, blocks, 1).empty()) {
      addShape(overlay, outlineOf(instance, sight), colours::selected, 60, 0);
    }
  }
}

void addSelectedLine(Overlay& overlay, const Sight& sight, const Building& building,
                     const Selection& selection) {
  const std::optional<ModelLine> line =
      selection.mark ? building.marks[*selection.mark].line : selection.edge;
  if (line) {
    const NamedValues values = parameterValues(building.massing.parameters);
    addLines(overlay,
             sight.trace(locate(*line, placeBlocks(building.massing.blocks, values), values)),
             colours::selected, selection.edge ? 4 : 2);
  }
}

void addSceneSelection(Overlay& overlay, const Workspace& workspace, const Document& document) {
  const Selection& selection = workspace.selection();
  const Sight sight{workspace.camera()};
  const Building& building = document.buildings[*selection.building];
  const DerivedBuilding& shown = workspace.scene().buildings()[*selection.building];
  if (selection.edge || selection.mark) {
    addSelectedLine(overlay, sight, building, selection);
    return;
  }
  if (!selection.pieces.empty()) {
    addPieceBoxes(overlay, sight, shown, selection.pieces, colours::selected);
    return;
  }
  for (const SeenLine& edge : seenEdges(sight, shown.solids)) {
    if (selection.block.empty() || edge.line.block == selection.block) {
      addLines(overlay, edge.pieces, colours::selected, 1.5);
    }
  }
  const Solid* solid = shownSolid(workspace.scene(), *selection.building, selection.block);
  if (workspace.step != Step::design || !building.style) {
    if (solid != nullptr && !selection.face.empty()) {
      addFace(overlay, sight, *solid, selection.face, colours::selected, 30);
    }
    return;
  }
  if (const std::optional<std::size_t> cell =
          selection.cell ? instanceAt(shown, *selection.cell) : std::nullopt) {
    addShape(overlay, outlineOf(shown.model->instances[*cell], sight), colours::hover, 50, 2);
  } else if (!selection.cell && !selection.rule.empty()) {
    addRuleCells(overlay, sight, shown, *building.style, selection.rule);
  }
}

Overlay sceneOverlay(const Workspace& workspace, const Document& document) {
  Overlay overlay;
  const Sight sight{workspace.camera()};
  const bool all_styled = std::ranges::all_of(document.buildings, [](const Building& building) {
    return static_cast<bool>(building.style);
  });
  // Lines are not hidden by other buildings, and a district would vanish under them.
  const bool is_crowded = document.buildings.size() > 50;
  if (workspace.step != Step::facade && !is_crowded &&
      (document.buildings.empty() || !all_styled)) {
    addGrid(overlay, workspace);
  }
  for (std::size_t i = 0; i < document.buildings.size(); ++i) {
    if ((!is_crowded || workspace.selection().building == i) &&
        (workspace.step == Step::model || !document.buildings[i].style)) {
      for (const SeenLine& edge : seenEdges(sight, workspace.scene().buildings()[i].solids)) {
        addLines(overlay, edge.pieces, {40, 44, 52, 170});
      }
      addGuessedFaces(overlay, sight, document.buildings[i],
                      workspace.scene().buildings()[i].solids);
    }
  }
  for (std::size_t i = 0; i < document.photos.size() && workspace.step == Step::model; ++i) {
    const std::optional<Pose>& pose = document.photos[i].pose;
    if (const std::optional<Vec2> at = pose ? sight.project(pose->centre) : std::nullopt) {
      const Colour colour = workspace.photoIn(Pane::photo) == i ? colours::selected : colours::wire;
      addLines(overlay,
               sight.trace(
                   {pose->centre, pose->centre + 2 * pose->camera_from_world.row(2).transpose()}),
               colour, 2);
      overlay.dots.push_back({*at, colour, 4});
      if (workspace.photoIn(Pane::photo) == i) {
        overlay.labels.push_back({*at + Vec2(0, 18), document.photos[i].name});
      }
    }
  }
  if (workspace.selection().building) {
    addSceneSelection(overlay, workspace, document);
  }
  return overlay;
}

void addMarks(Overlay& overlay, const Session& session, const Workspace& workspace,
              const Building& building, Pane pane) {
  const std::size_t photo = *workspace.photoIn(pane);
  const Lens& lens = session.document().lenses[session.document().photos[photo].lens].lens;
  const survey::SurveyReport* report = session.reportOf(building);
  for (std::size_t i = 0; i < building.marks.size(); ++i) {
    if (building.marks[i].photo != session.document().photos[photo].id) {
      continue;
    }
    const survey::MarkReport fit =
        report != nullptr && i < report->marks.size() ? report->marks[i] : survey::MarkReport();
    const Segment2 stroke = strokeInPane(building.marks[i], workspace.planeView(pane));
    const Colour colour = residualColour(fit.rms_px, fit.wrong, std::max(lens.width, lens.height));
    overlay.lines.push_back(
        {stroke, building.marks[i].is_proposed ? colours::unsolved : colour, 2.5});
    if (workspace.selection().mark == i) {
      overlay.dots.push_back({stroke.from, colour});
      overlay.dots.push_back({stroke.to, colour});
    }
  }
}

Overlay photoOverlay(const Session& session, const Workspace& workspace, Pane pane) {
  Overlay overlay;
  const Document& document = session.document();
  const std::optional<std::size_t> index = surveyedBuilding(workspace, document);
  if (!workspace.photoIn(pane) || !index) {
    return overlay;
  }
  const bool is_solved = document.photos[*workspace.photoIn(pane)].pose.has_value();
  const Selection& selection = workspace.selection();
  if (is_solved || workspace.step == Step::model) {
    for (const PhotoLine& line :
         photoLines(workspace, document, pane, is_solved && workspace.step == Step::model)) {
      const ModelLine& own = line.seen.line;
      const bool is_selected = selection.edge && selection.edge->block == own.block &&
                               std::minmax(own.face, own.beside) ==
                                   std::minmax(selection.edge->face, selection.edge->beside);
      addLines(
          overlay, line.seen.pieces,
          is_selected ? colours::selected : colours::wire.withAlpha(line.layout_line ? 60 : 220),
          is_selected ? 3 : 1.2, !is_solved);
    }
  }
  addMarks(overlay, session, workspace, document.buildings[*index], pane);
  return overlay;
}

void addHidden(Overlay& overlay, const Document& document, const OpenFace& face,
               const std::function<Vec2(const Vec2&)>& in_pane) {
  const Photo& photo = document.photos[*face.photo];
  const Lens& lens = document.lenses[photo.lens].lens;
  const Sight sight{{lens, *photo.pose}, Vec2(1.0 / lens.width, 1.0 / lens.height)};
  for (const Ring& ring : photo.hidden) {
    Ring on_face;
    for (const Vec2& point : ring) {
      if (const std::optional<Vec2> place = sight.onPlane(point, face.frame)) {
        on_face.push_back(*place);
      }
    }
    // Clipping a concave ring leaves slivers along the border, which have no area to fill.
    on_face = clipConvex(on_face, Box2(Vec2::Zero(), face.size));
    std::ranges::transform(on_face, on_face.begin(), in_pane);
    addShape(overlay, on_face, colours::bad, 70, 0);
  }
}

Overlay faceOverlay(const Workspace& workspace, const Document& document) {
  Overlay overlay;
  const std::optional<OpenFace> face = workspace.openFace();
  if (!face) {
    return overlay;
  }
  const Building& building = document.buildings[face->building];
  const FaceSheet sheet(building, face->block, face->face);
  const PlaneView& view = workspace.planeView(Pane::face);
  const auto in_pane = [&](const Vec2& point) {
    return view.toPane({point.x(), face->size.y() - point.y()});
  };
  const std::vector<Group> groups = paletteOf(building);
  for (const FaceSheet::Leaf& leaf : sheet.leaves) {
    if (const auto group = std::ranges::find(groups, leaf.group, &Group::name);
        group != groups.end()) {
      const bool is_plain = group->sizing == Sizing::variable;
      addShape(overlay, ringOf(Box2(in_pane(leaf.box.min())).extend(in_pane(leaf.box.max()))),
               groupColour(group - groups.begin()), is_plain ? 22 : 70, is_plain ? 0 : 1.5);
    }
    if (leaf.is_doubtful) {
      overlay.labels.push_back({in_pane(leaf.box.center()), "?"});
    }
  }
  for (const FaceSheet::Line& line : sheet.lines) {
    overlay.lines.push_back({{in_pane(line.segment.from), in_pane(line.segment.to)},
                             line.cut ? Colour{255, 255, 255, 110} : colours::wire,
                             line.cut ? 1.0 : 2.0});
  }
  if (face->photo) {
    addHidden(overlay, document, *face, in_pane);
  }
  return overlay;
}

}  // namespace

Overlay standingOverlay(const Session& session, const Workspace& workspace, Pane pane) {
  if (pane == Pane::scene) {
    return sceneOverlay(workspace, session.document());
  }
  return pane == Pane::face ? faceOverlay(workspace, session.document())
                            : photoOverlay(session, workspace, pane);
}

}  // namespace mullion::editor
