#include "workflows/pipeline.h"

#include <algorithm>

#include "document/edits/layout_edits.h"
#include "document/photos.h"
#include "workflows/capture.h"
#include "workflows/mesh_building.h"
#include "workflows/traced.h"

namespace mullion::workflows {
namespace {

/// All that the survey stage reads, besides what it solves for.
auto surveyInputs(const Document& document, const Building& building) {
  std::vector<PhotoId> photos;
  for (const std::size_t photo : photosOf(document, building.capture)) {
    photos.push_back(document.photos[photo].id);
  }
  return std::tuple(std::tie(building.massing, building.marks), std::move(photos));
}

/// All that the style stage reads.
auto styleInputs(const Document& document, const Building& building) {
  return std::tuple(std::tie(building.massing, building.facades, building.style_options),
                    photoStatesOf(document, building.capture));
}

bool needsRetracing(const Building& building) {
  return building.tracing() != nullptr && !building.style;
}

bool canCaptureFromLayouts(const Building& building) {
  return !building.facades.layouts.empty() && !building.style.is(StyleOrigin::pasted);
}

bool lacksOwnStyle(const Building& building) {
  return !building.style && (needsRetracing(building) || canCaptureFromLayouts(building));
}

template <typename Predicate>
Tasks tasksWhere(Stage stage, const Document& document, const Predicate& applies) {
  Tasks tasks;
  for (const Building& building : document.buildings) {
    if (applies(building)) {
      tasks.insert({stage, building.id});
    }
  }
  return tasks;
}

void refitMeshes(Document& document, EditPhase phase) {
  constexpr std::size_t most_live_triangles = 4000;
  for (Building& building : document.buildings) {
    if (isMeshBuilding(building) &&
        (phase == EditPhase::final || storedTriangles(*building.style) <= most_live_triangles)) {
      refitToBlocks(building);
    }
  }
}

void followBlocks(Building& building, const Building& earlier) {
  if (building.isPhotographed() && building.facades == earlier.facades) {
    validate(building.massing);
    rescaleLayouts(building, earlier.massing);
  }
  if (building.massing.blocks.size() > earlier.massing.blocks.size() && isMeshBuilding(building) &&
      building.style == earlier.style) {
    fail(
        "a building from a mesh takes no more blocks; draw beside it, or paste a style on it "
        "first");
  }
}

Outcome runSurvey(const Document& document, CaptureId capture, bool applies,
                  const Progress& progress) {
  survey::SurveyResult result = survey::solveSurvey(surveyOf(document, capture), {}, progress);
  Outcome outcome{.report = std::make_shared<const survey::SurveyReport>(result.report)};
  if (applies && result.survey) {
    outcome.document = withSurvey(document, capture, std::move(*result.survey), result.report);
  }
  return outcome;
}

Outcome runStyle(Document document, BuildingId id, const Progress& progress) {
  Outcome outcome;
  if (const std::size_t index = indexOf(document, id).value();
      needsRetracing(document.buildings[index])) {
    document = retraced(std::move(document), id, progress);
  }
  if (Building& building = document.buildings[indexOf(document, id).value()];
      canCaptureFromLayouts(building)) {
    within("building '" + building.name + "'",
           [&] { captureStyleOf(building, document, outcome.warnings, progress); });
  }
  outcome.document = std::move(document);
  return outcome;
}

/// An edit may have removed its building, or what it was to work on.
bool stillApplies(const Task& task, const Document& document) {
  const std::optional<std::size_t> index = indexOf(document, task.building);
  if (!index) {
    return false;
  }
  const Building& building = document.buildings[*index];
  return task.stage == Stage::style ? needsRetracing(building) || canCaptureFromLayouts(building)
                                    : !building.marks.empty();
}

}  // namespace

void settle(Document& after, const Document& before, EditPhase phase) {
  completeIds(after);
  const std::vector<const Building*> earlier = earlierVersions(before, after);
  for (std::size_t i = 0; i < earlier.size(); ++i) {
    if (earlier[i] != nullptr) {
      followBlocks(after.buildings[i], *earlier[i]);
    }
  }
  validate(after, &before);
  refitMeshes(after, phase);
}

void finishPreview(Document& document) {
  refitMeshes(document, EditPhase::final);
}

Tasks staleTasks(const Document& before, const Document& after) {
  Tasks tasks = missingStyleTasks(after);
  const std::vector<const Building*> earlier = earlierVersions(before, after);
  for (std::size_t i = 0; i < earlier.size(); ++i) {
    const Building& now = after.buildings[i];
    const Building* old = earlier[i];
    if (!now.marks.empty() &&
        (old == nullptr || surveyInputs(before, *old) != surveyInputs(after, now))) {
      tasks.insert({Stage::survey, now.id});
    }
    // A traced building's style follows its strokes, which are solved as they are edited.
    if (canCaptureFromLayouts(now) && now.tracing() == nullptr &&
        (old == nullptr || styleInputs(before, *old) != styleInputs(after, now))) {
      tasks.insert({Stage::style, now.id});
    }
  }
  return tasks;
}

Tasks missingStyleTasks(const Document& document) {
  return tasksWhere(Stage::style, document, lacksOwnStyle);
}

Tasks styleTasks(const Document& document) {
  return tasksWhere(Stage::style, document, [](const Building& building) {
    return needsRetracing(building) || canCaptureFromLayouts(building);
  });
}

Outcome run(const Task& task, const Document& document, const Progress& progress) {
  if (!stillApplies(task, document)) {
    return {};
  }
  if (task.stage == Stage::style) {
    return runStyle(document, task.building, progress);
  }
  const CaptureId capture = document.buildings[indexOf(document, task.building).value()].capture;
  return task.stage == Stage::survey ? runSurvey(document, capture, true, progress)
                                     : runSurvey(document, capture, false, {});
}

Document runAll(Document document, const Tasks& tasks, std::vector<std::string>& warnings,
                const Progress& progress) {
  for (const Task& task : tasks) {
    Outcome outcome = run(task, document, progress);
    std::ranges::move(outcome.warnings, std::back_inserter(warnings));
    if (outcome.document) {
      document = std::move(*outcome.document);
    }
  }
  return document;
}

std::string failureOf(const Task& task, const std::string& cause) {
  constexpr std::array openings{"The solve changed nothing", "The style could not be captured",
                                "The marks could not be checked"};
  return fmt::format("{}: {}{}", openings[static_cast<std::size_t>(task.stage)], cause,
                     cause.ends_with('.') ? "" : ".");
}

Backlog Backlog::of(const Document& document) {
  Backlog backlog;
  backlog.tasks_ = missingStyleTasks(document);
  backlog.tasks_.merge(tasksWhere(
      Stage::review, document, [](const Building& building) { return !building.marks.empty(); }));
  return backlog;
}

void Backlog::noteEdit(const Document& before, const Document& after) {
  tasks_.merge(staleTasks(before, after));
  std::erase_if(tasks_, [&](const Task& task) { return !stillApplies(task, after); });
  std::erase_if(reports_, [&](const auto& report) {
    const Task survey{Stage::survey, report.first};
    return tasks_.contains(survey) || !stillApplies(survey, after);
  });
}

void Backlog::noteDone(const Task& task, const Document& before, const Outcome& outcome) {
  tasks_.erase(task);
  if (outcome.report) {
    reports_[task.building] = outcome.report;
    tasks_.erase({Stage::review, task.building});
  }
  for (const Task& stale : outcome.document ? staleTasks(before, *outcome.document) : Tasks()) {
    if (stale.stage > task.stage) {
      tasks_.insert(stale);
    }
  }
}

std::optional<Task> Backlog::next() const {
  return tasks_.empty() ? std::nullopt : std::optional(*tasks_.begin());
}

const survey::SurveyReport* Backlog::reportOf(BuildingId building) const {
  const auto found = reports_.find(building);
  return found != reports_.end() ? found->second.get() : nullptr;
}

}  // namespace mullion::workflows
