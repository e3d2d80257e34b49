#include "editor/aerial/air_commands.h"

#include <fmt/format.h>

#include <algorithm>

#include "capture/aerial/find_tower.h"
#include "core/geometry/segments.h"
#include "document/photos.h"
#include "editor/editor.h"
#include "editor/finding.h"
#include "workflows/from_the_air.h"

namespace mullion::editor {
namespace {

void findTower(Session& session, Workspace& workspace,
               const std::function<workflows::UnmarkedResult(Document, const Progress&)>& find) {
  const auto news = std::make_shared<Banner>();
  const auto change = [=](Document& document, const Progress& progress) {
    workflows::UnmarkedResult result = find(std::move(document), progress);
    document = std::move(result.document);
    for (const GapInfo& gap : result.gaps) {
      result.warnings.push_back(gap.advice);
    }
    *news = {fmt::format("{}", fmt::join(result.warnings, " ")), !result.gaps.empty()};
  };
  editInBackground(session, "From the Air", change, [=, &session, &workspace] {
    workspace.select({.building = session.document().buildings.size() - 1});
    workspace.mode<AerialMode>().reset();
    workspace.orbit().lookFrom(32, 24, workspace.scene().bounds());
    session.showBanner(news->text.empty() ? std::nullopt : std::optional(*news));
  });
}

}  // namespace

std::optional<std::size_t> towerIndex(const Workspace& workspace, const Document& document) {
  const std::optional<std::size_t> active = workspace.activeBuilding();
  if (active && document.buildings[*active].tower() != nullptr) {
    return active;
  }
  const std::optional<std::size_t> photographed =
      photographedIndex(document, workspace.activeCapture());
  return photographed && document.buildings[*photographed].tower() != nullptr ? photographed
                                                                              : std::nullopt;
}

const Tower* shownTower(const Editor& editor) {
  const std::optional<std::size_t> index = towerIndex(editor.workspace(), editor.document());
  return index ? editor.document().buildings[*index].tower() : nullptr;
}

ShownFloor shownFloor(const Tower& tower, const Workspace& workspace) {
  ShownFloor floor{.count =
                       std::max(static_cast<int>(std::lround(tower.height_m / tower.storey_m)), 1)};
  floor.index =
      std::clamp(workspace.mode<AerialMode>().floor.value_or(floor.count / 2), 0, floor.count - 1);
  floor.height_m = (floor.index + 0.5) * tower.height_m / floor.count;
  for (const Tier& tier : tiersOf(tower)) {
    floor.contour = tier.from_m <= floor.height_m ? tier.floor : floor.contour;
  }
  return floor;
}

std::optional<aerial::Signals> shownSignals(Editor& editor) {
  const Tower* tower = shownTower(editor);
  if (tower == nullptr) {
    return std::nullopt;
  }
  auto& air = editor.workspace().mode<AerialMode>();
  const Tower prism{tower->lot, tower->height_m};
  if (std::exchange(air.studied, prism) != prism) {
    air.views.reset();
    const auto job = [=, &air, capture = editor.workspace().activeCapture(),
                      document = editor.session().snapshot()](const Progress&) {
      const auto views = std::make_shared<const std::vector<aerial::ViewCues>>(
          aerial::viewsOf(prism, sourcePhotos(*document, capture)));
      return [=, &air] { air.views = air.studied == prism ? views : air.views; };
    };
    editor.session().worker().start("signals", job, [&editor](const std::string& message) {
      editor.session().showBanner(Banner{"The signals cannot be shown: " + message + "."});
    });
  }
  const ShownFloor floor = shownFloor(*tower, editor.workspace());
  return air.views ? std::optional(aerial::signalsOf(floor.contour, floor.height_m, *air.views))
                   : std::nullopt;
}

void typeFootprint(Editor& editor, const std::string& text) {
  const workflows::FootprintOptions options{.capture = editor.workspace().activeCapture()};
  findTower(editor.session(), editor.workspace(), [=](Document document, const Progress& progress) {
    return workflows::withTower(std::move(document), workflows::parseFootprint(text), options,
                                progress);
  });
}

void openFootprint(Editor& editor, const std::filesystem::path& path) {
  editor.setTool(tools::footprint);
  const workflows::FootprintOptions options{.capture = editor.workspace().activeCapture()};
  findTower(editor.session(), editor.workspace(), [=](Document document, const Progress& progress) {
    const Ring footprint = workflows::readFootprint(path, document.datum);
    document.originals.add(path);
    return workflows::withTower(std::move(document), footprint, options, progress);
  });
}

void findDrawnTower(Session& session, Workspace& workspace, std::size_t photo,
                    const Ring& outline_px) {
  findTower(session, workspace, [=](Document document, const Progress& progress) {
    return workflows::withDrawnTower(std::move(document), photo, outline_px, progress);
  });
}

void editTower(Editor& editor, const std::string& name, const std::function<void(Tower&)>& change) {
  const std::optional<std::size_t> index = towerIndex(editor.workspace(), editor.document());
  if (!index) {
    return;
  }
  const bool has_layouts = !editor.document().buildings[*index].facades.layouts.empty();
  const bool is_done = editor.session().edit(name, [&](Document& document) {
    Tower tower = *document.buildings[*index].tower();
    change(tower);
    workflows::setTower(document, *index, tower);
  });
  if (is_done && has_layouts) {
    editor.session().showBanner(Banner{
        "The blocks are new, so their layouts are gone; the style stays. Undo brings them back.",
        false});
  }
}

void addRewrite(Editor& editor) {
  editTower(editor, "Add Rewrite", [&](Tower& tower) {
    const ShownFloor floor = shownFloor(tower, editor.workspace());
    const double from = floor.index * tower.height_m / floor.count;
    const std::size_t index = std::ranges::count_if(
        tower.rewrites, [&](const Rewrite& each) { return each.from_m <= from; });
    const std::vector<Segment2> sides = sidesOf(floorsOf(tower)[index]);
    const auto length_of = [](const Segment2& side) { return (side.to - side.from).norm(); };
    const auto side = std::ranges::max_element(sides, {}, length_of);
    const double third = length_of(*side) / 3;
    tower = withRewrite(
        tower, index,
        Rewrite{from, static_cast<std::size_t>(side - sides.begin()), third, third, 2}, true);
    editor.workspace().mode<AerialMode>().rewrite = index;
  });
}

}  // namespace mullion::editor
