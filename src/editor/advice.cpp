#include "editor/advice.h"

#include <algorithm>

#include "capture/survey/survey.h"
#include "document/captures.h"
#include "editor/photo_lines.h"
#include "editor/workspace.h"

namespace mullion::editor {
namespace {

Advice request(const std::string& what) {
  return {"Next: " + what, true};
}

Advice designAdvice(const Document& document) {
  if (document.buildings.empty()) {
    return request("choose Box (B) and drag on the ground.");
  }
  const auto bare = std::ranges::find_if(document.buildings,
                                         [](const Building& building) { return !building.style; });
  return bare != document.buildings.end()
             ? request(fmt::format("drag a style from the shelf onto {}.", bare->name))
             : Advice{
                   "Click a block and pull its handles; copy a style, floor or face; or export "
                   "with "
                   "Ctrl+E."};
}

/// The open photo's own gap comes first, then the other photos', then the scale's.
std::optional<Advice> surveyAdvice(const survey::SurveyReport& report, const Document& document,
                                   const Workspace& workspace) {
  if (const auto wrong = std::ranges::count(report.marks, true, &survey::MarkReport::wrong);
      wrong > 0) {
    return request(
        fmt::format("{} at odds with the rest and left out. Delete or redraw what is red.",
                    wrong == 1 ? "one mark is" : fmt::format("{} marks are", wrong)));
  }
  const std::string& open = document.photos[*workspace.photoIn(Pane::photo)].name;
  const auto gap = std::ranges::max_element(report.gaps, {}, [&](const survey::Gap& other) {
    return std::tuple(other.subject == open,
                      std::ranges::count(document.photos, other.subject, &Photo::name),
                      other.subject == "scale");
  });
  return gap == report.gaps.end() ? std::nullopt : std::optional(request(gap->advice));
}

bool hasDoubt(const Cell& cell) {
  return cell.is_doubtful || std::ranges::any_of(cell.parts, hasDoubt);
}

Advice facadeAdvice(const Building& building, Step step) {
  if (step != Step::facade) {
    return building.facades.layouts.empty()
               ? Advice{"The photos are solved. Next: lay out a face in the Facade step."}
               : Advice{"The photos are solved. Measure (M) reads any length."};
  }
  if (building.facades.floors.size() < 2) {
    return request(
        "Find Layout (F6); or with Floor Line (L), click between the floors and under the "
        "cornice.");
  }
  const auto is_doubtful = [](const Layout& layout) {
    return std::ranges::any_of(layout.floors,
                               [](const auto& floor) { return hasDoubt(floor.second); });
  };
  if (std::ranges::any_of(building.facades.layouts, is_doubtful)) {
    return request(
        "cells marked ? are doubtful. With Paint Group, confirm them or make them wall.");
  }
  const bool has_cells = std::ranges::any_of(building.facades.layouts, [](const Layout& layout) {
    return std::ranges::any_of(layout.floors,
                               [](const auto& floor) { return !floor.second.parts.empty(); });
  });
  return has_cells
             ? Advice{"Repeat (R) fills a row or copies a floor. Then paste the style in the Design step."}
             : request("with Draw Cell (W), drag a box round one window.");
}

}  // namespace

Advice nextAdvice(const Session& session, const Workspace& workspace) {
  const Document& document = session.document();
  for (const DerivedBuilding& building : workspace.scene().buildings()) {
    if (!building.problem.empty()) {
      return {building.problem};
    }
  }
  if (workspace.step == Step::design) {
    return designAdvice(document);
  }
  if (document.photos.empty()) {
    return request("drop photos of a building here, or a folder of them.");
  }
  const std::optional<std::size_t> index = surveyedBuilding(workspace, document);
  if (!index || document.buildings[*index].massing.blocks.empty()) {
    return workspace.step == Step::model
               ? request("choose Box (B) and draw the building roughly in the 3D view.")
               : request("draw the building's blocks in the Model step.");
  }
  const Building& building = document.buildings[*index];
  if (building.tracing() != nullptr) {
    return request("resize it, or copy its style, in the Design step.");
  }
  if (building.marks.empty() &&
      (building.tower() != nullptr || !building.facades.layouts.empty())) {
    return facadeAdvice(building, workspace.step);
  }
  if (building.marks.empty()) {
    return workspace.step == Step::model ? request(
                                               "orbit the 3D view until it is like the photo, "
                                               "then drag along the building's edges in the photo.")
                                         : request("mark the building's edges in the Model step.");
  }
  const bool any_solved = solvedPhotoCount(document, building.capture) > 0;
  if (workspace.step == Step::facade && any_solved) {
    return facadeAdvice(building, workspace.step);
  }
  if (session.reportOf(building) == nullptr) {
    return session.isBusy() ? Advice{"Solving…"} : request("press F5 to solve.");
  }
  return surveyAdvice(*session.reportOf(building), document, workspace)
      .value_or(facadeAdvice(building, workspace.step));
}

}  // namespace mullion::editor
