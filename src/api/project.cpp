#include <algorithm>

#include "api/state.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "document/photos.h"
#include "formats/cga_import.h"
#include "formats/mesh_reader.h"
#include "workflows/design.h"
#include "workflows/exporting.h"
#include "workflows/mesh_building.h"
#include "workflows/samples.h"
#include "workflows/solving.h"

namespace mullion {
namespace {

RoofForm roofFormOf(Roof roof, const Style& style) {
  constexpr std::array kinds{BlockKind::box, BlockKind::box, BlockKind::gable, BlockKind::hip,
                             BlockKind::mansard};
  const BlockKind kind = kinds[static_cast<std::size_t>(roof)];
  if (roof == Roof::of_style || kind == style.roof().kind) {
    return style.roof();
  }
  return {kind, kind == BlockKind::mansard ? 70.0 : 30.0};
}

/// Of several, those that have anything to solve from. One alone is always tried, to say what it
/// lacks.
std::vector<CaptureId> capturesToSolve(const Document& document) {
  std::vector<CaptureId> captures;
  for (const Capture& capture : document.captures) {
    if (workflows::isSolvable(document, capture.id)) {
      captures.push_back(capture.id);
    }
  }
  return captures.empty() ? std::vector{CaptureId()} : captures;
}

}  // namespace

InputFiles Project::State::inputs() const {
  InputFiles all = inputsOf(document);
  all.add(known->files());
  all.add(style_inputs);
  return all;
}

std::shared_ptr<const Project::State> Project::State::share(State state) {
  completeIds(state.document);
  return std::make_shared<const State>(std::move(state));
}

CaptureId Project::State::selectedCapture() const {
  const std::optional<std::size_t> index = selectedIndex();
  return index ? document.buildings[*index].capture : CaptureId();
}

workflows::Tasks Project::State::forSelection(workflows::Tasks tasks) const {
  std::erase_if(tasks,
                [&](const workflows::Task& task) { return selected && task.building != selected; });
  return tasks;
}

Document Project::State::styled(const Progress& progress) const {
  workflows::Tasks tasks = workflows::missingStyleTasks(document);
  std::erase_if(tasks, [&](const workflows::Task& task) {
    const Building& building = document.buildings[indexOf(document, task.building).value()];
    return missingPhoto(document, building.capture) != nullptr;
  });
  std::vector<std::string> warnings;
  return within(source, [&] { return workflows::runAll(document, tasks, warnings, progress); });
}

std::vector<SampleInfo> listSamples() {
  return workflows::findSamples(workflows::SampleFolders::usual());
}

Project Project::open(const std::filesystem::path& path) {
  if (formats::isMeshName(path)) {
    return fromMesh(path);
  }
  if (formats::isCgaName(path)) {
    return Project(
        State::share(State{{.buildings = {formats::buildingFromCga(path)}}, path.string()}));
  }
  State state{.source = path.string()};
  state.document = openDocument(path, state.known.get());
  return Project(State::share(std::move(state)));
}

Project Project::sample(const std::string& name, bool may_download, const Progress& progress) {
  State state{
      workflows::openSample(name, may_download, workflows::SampleFolders::usual(), progress),
      "sample '" + name + "'"};
  state.document = state.styled(progress);
  return Project(State::share(std::move(state)));
}

Project Project::box(const std::array<double, 3>& size, const BuildingStyle& style, Roof roof) {
  const std::string source = fmt::format("a box of {} x {} x {} m", size[0], size[1], size[2]);
  const Style dressing =
      within(style.state_->source, [&] { return workflows::dressingOf(style.state_->style); });
  const Building building =
      within(source, [&] { return boxBuilding(Vec3(size.data()), roofFormOf(roof, dressing)); });
  Document document = within(style.state_->source + " on " + source, [&] {
    return workflows::pasteStyle({.buildings = {building}}, dressing);
  });
  return Project(State::share(State{
      .document = std::move(document), .source = source, .style_inputs = style.state_->inputs}));
}

Project Project::fromMesh(const std::filesystem::path& path, const MeshOptions& options,
                          MeshReport* report, const Progress& progress) {
  MeshReport own;
  const Building building =
      workflows::buildingFromMesh(path, options, report != nullptr ? *report : own, progress);
  return Project(State::share(State{{.buildings = {building}}, path.string()}));
}

void Project::save(const std::filesystem::path& path) const {
  saveDocument(state_->document, path, state_->known.get(), state_->style_inputs);
}

void Project::selectBuilding(const std::string& name_or_id) {
  const std::vector<Building>& buildings = state_->document.buildings;
  if (std::ranges::count(buildings, name_or_id, &Building::name) > 1) {
    fail("{}: several buildings are named '{}'; give its id, which info --json lists",
         state_->source, name_or_id);
  }
  auto found = std::ranges::find(buildings, name_or_id, &Building::name);
  if (found == buildings.end()) {
    found = std::ranges::find(buildings, name_or_id, [](const Building& building) {
      return std::to_string(building.id.value);
    });
  }
  if (found == buildings.end()) {
    fail("{}: there is no building '{}'; info lists them", state_->source, name_or_id);
  }
  State selecting = *state_;
  selecting.selected = found->id;
  state_ = State::share(std::move(selecting));
}

void Project::clearSelection() {
  State all = *state_;
  all.selected = {};
  state_ = State::share(std::move(all));
}

SolveReport Project::solve(const SolveOptions& options, const Progress& progress) {
  const std::string source = state_->source;
  return within(source, [&] {
    Document document = state_->document;
    if (state_->selected && !state_->selectedCapture()) {
      fail("the selected building has no photos to solve from");
    }
    SolveReport report;
    for (const CaptureId capture :
         state_->selected ? std::vector{state_->selectedCapture()} : capturesToSolve(document)) {
      document = workflows::solveCapture(std::move(document), capture, options, report, progress);
    }
    std::ranges::move(changedPhotos(document), std::back_inserter(report.warnings));
    const workflows::Tasks tasks = state_->forSelection(workflows::styleTasks(document));
    state_ = state_->with(workflows::runAll(std::move(document), tasks, report.warnings, progress));
    return report;
  });
}

BuildingStyle Project::style(const Progress& progress) const {
  for (const Building& building : state_->styled(progress).buildings) {
    if (building.style && (!state_->selected || building.id == state_->selected)) {
      return BuildingStyle(std::make_shared<BuildingStyle::State>(
          BuildingStyle::State{*building.style, state_->source, state_->inputs()}));
    }
  }
  if (const Photo* missing = missingPhoto(state_->document)) {
    fail("{}: it has no style yet, and its photo {} is missing; relink it", state_->source,
         missing->path.string());
  }
  if (state_->selected) {
    fail("{}: the selected building has no style yet; lay out one of its faces", state_->source);
  }
  fail("{}: no building has a style yet; lay out a face of one", state_->source);
}

void Project::setStyle(const BuildingStyle& style) {
  Document document = within(style.state_->source + " on " + state_->source, [&] {
    const std::optional<std::size_t> index = state_->selectedIndex();
    if (!index) {
      return workflows::pasteStyle(state_->document, style.state_->style);
    }
    Document pasted = state_->document;
    workflows::pasteStyle(pasted.buildings[*index], style.state_->style);
    return pasted;
  });
  State pasted{std::move(document), state_->source, state_->known, state_->style_inputs,
               state_->selected};
  pasted.style_inputs.add(style.state_->inputs);
  state_ = State::share(std::move(pasted));
}

void Project::resize(const std::array<double, 3>& scale) {
  Document document = within(state_->source, [&] {
    return workflows::resizeBuilding(state_->document, state_->selectedIndex().value_or(0),
                                     Vec3(scale.data()));
  });
  state_ = state_->with(std::move(document));
}

ExportReport Project::exportTo(const std::filesystem::path& path, const ExportOptions& options,
                               const Progress& progress) const {
  const bool needs_style = formats::formatOf(path, options) != Format::colmap;
  const Document document = needs_style ? state_->styled(progress) : state_->document;
  return within(state_->source, [&] {
    return workflows::exportDocument(document, path, options, state_->inputs(), progress);
  });
}

}  // namespace mullion
