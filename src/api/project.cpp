#include <algorithm>

#include "api/state.h"
#include "core/base/jobs.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "document/photos.h"
#include "formats/cga_import.h"
#include "formats/mesh_reader.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/exporting.h"
#include "workflows/mesh_building.h"
#include "workflows/samples.h"
#include "workflows/traced.h"
#include "workflows/unmarked.h"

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

SolveReport reportOf(const workflows::SolvedDocument& solved) {
  SolveReport report{.rms_px = solved.report.rms_px};
  const std::vector<Mark>& marks = workflows::markedBuilding(solved.document).marks;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    report.marks.push_back({solved.document.photos[marks[i].photo].name, describe(marks[i].line),
                            solved.report.marks[i].rms_px, solved.report.marks[i].wrong});
  }
  for (const survey::Gap& gap : solved.report.gaps) {
    report.gaps.push_back({gap.subject, gap.advice});
  }
  return report;
}

/// A photo that cannot be read stays unsolved, and spoils nothing else.
Document placeRest(const Document& document, SolveReport& report, const Progress& progress) {
  workflows::UnmarkedResult placed{document};
  try {
    placed = workflows::placePhotos(document, progress);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    report.warnings.push_back(
        fmt::format("No photo was placed by its features: {}.", error.what()));
  }
  std::erase_if(report.gaps, [&](const GapInfo& gap) {
    const auto photo = std::ranges::find(placed.document.photos, gap.subject, &Photo::name);
    return photo != placed.document.photos.end() && photo->pose;
  });
  for (const survey::Gap& gap : placed.gaps) {
    report.gaps.push_back({gap.subject, gap.advice});
  }
  return placed.document;
}

}  // namespace

InputFiles Project::State::inputs() const {
  InputFiles all = inputsOf(document);
  all.add(known->files());
  all.add(style_inputs);
  return all;
}

Document Project::State::styled(const Progress& progress) const {
  const bool lacks_style =
      missingPhoto(document) == nullptr &&
      std::ranges::any_of(document.buildings, [](const Building& building) {
        return !building.style && (building.tracing || !building.facades.layouts.empty());
      });
  std::vector<std::string> warnings;
  return lacks_style
             ? within(source,
                      [&] { return workflows::captureStyles(document, warnings, progress); })
             : document;
}

std::vector<SampleInfo> listSamples() {
  return workflows::findSamples(workflows::SampleFolders::usual());
}

Project Project::open(const std::filesystem::path& path) {
  if (formats::isMeshName(path)) {
    return fromMesh(path);
  }
  if (formats::isCgaName(path)) {
    return Project(std::make_shared<State>(
        State{{.buildings = {formats::buildingFromCga(path)}}, path.string()}));
  }
  auto state = std::make_shared<State>(State{.source = path.string()});
  state->document = openDocument(path, state->known.get());
  return Project(std::move(state));
}

Project Project::sample(const std::string& name, bool may_download, const Progress& progress) {
  State state{
      workflows::openSample(name, may_download, workflows::SampleFolders::usual(), progress),
      "sample '" + name + "'"};
  state.document = state.styled(progress);
  return Project(std::make_shared<State>(std::move(state)));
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
  return Project(std::make_shared<State>(State{
      .document = std::move(document), .source = source, .style_inputs = style.state_->inputs}));
}

Project Project::fromMesh(const std::filesystem::path& path, const MeshOptions& options,
                          MeshReport* report, const Progress& progress) {
  MeshReport own;
  const Building building =
      workflows::buildingFromMesh(path, options, report != nullptr ? *report : own, progress);
  return Project(std::make_shared<State>(State{{.buildings = {building}}, path.string()}));
}

void Project::save(const std::filesystem::path& path) const {
  saveDocument(state_->document, path, state_->known.get(), state_->style_inputs);
}

SolveReport Project::solve(const SolveOptions& options, const Progress& progress) {
  const std::string source = state_->source;
  return within(source, [&] {
    Document document = state_->document;
    if (options.snap_px) {
      document = workflows::snapMarks(std::move(document), *options.snap_px, progress);
    }
    const bool matches = !options.marks_only && missingPhoto(document) == nullptr;
    if (matches && options.from_scratch && document.ties) {
      document = workflows::matchAgain(std::move(document), progress).document;
    }
    document = workflows::retraced(std::move(document), true, progress);
    SolveReport report;
    for (const Building& building : document.buildings) {
      std::ranges::copy(building.tracing.value_or(Tracing()).assumptions,
                        std::back_inserter(report.warnings));
    }
    // With cameras and no marks, there are only photos to place.
    if (markedIndex(document) || (!photographedIndex(document) && (!document.ties || !matches))) {
      workflows::SolvedDocument solved = workflows::solveDocument(
          std::move(document), {options.from_scratch, options.marks_only}, progress);
      report = reportOf(solved);
      document = std::move(solved.document);
    }
    if (matches && workflows::hasPhotosToPlace(document)) {
      document = placeRest(document, report, progress);
    }
    std::ranges::move(changedPhotos(document), std::back_inserter(report.warnings));
    state_ = state_->with(workflows::captureStyles(document, report.warnings, progress));
    return report;
  });
}

BuildingStyle Project::style(const Progress& progress) const {
  for (const Building& building : state_->styled(progress).buildings) {
    if (building.style) {
      return BuildingStyle(std::make_shared<BuildingStyle::State>(
          BuildingStyle::State{*building.style, state_->source, state_->inputs()}));
    }
  }
  if (const Photo* missing = missingPhoto(state_->document)) {
    fail("{}: it has no style yet, and its photo {} is missing; relink it", state_->source,
         missing->path.string());
  }
  fail("{}: no building has a style yet; lay out a face of one", state_->source);
}

void Project::setStyle(const BuildingStyle& style) {
  Document document = within(style.state_->source + " on " + state_->source, [&] {
    return workflows::pasteStyle(state_->document, style.state_->style);
  });
  State pasted = *state_->with(std::move(document));
  pasted.style_inputs.add(style.state_->inputs);
  state_ = std::make_shared<State>(std::move(pasted));
}

void Project::resize(const std::array<double, 3>& scale) {
  Document document = within(state_->source, [&] {
    return workflows::resizeFirstBuilding(state_->document, Vec3(scale.data()));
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
