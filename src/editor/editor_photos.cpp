#include <fmt/format.h>

#include <algorithm>

#include "document/captures.h"
#include "document/edits/photo_edits.h"
#include "editor/aerial/aerial_mode.h"
#include "editor/editor.h"
#include "editor/photo_progress.h"
#include "editor/shaping/shaping_mode.h"
#include "formats/fspy.h"
#include "workflows/found_layouts.h"

// Solving photos with no marks, in the background.

namespace mullion::editor {
namespace {

const std::string solving = "solve photos";

bool hasDrawnMarks(const Document& document, CaptureId capture) {
  const std::optional<std::size_t> marked = markedIndex(document, capture);
  return marked &&
         std::ranges::count(document.buildings[*marked].marks, false, &StoredMark::is_proposed) > 0;
}

Banner bannerOf(const workflows::UnmarkedResult& result, const std::string& earlier) {
  constexpr std::size_t most_gaps = 2;
  const Document& document = result.document;
  const std::size_t photos = photosOf(document, result.capture).size();
  const std::string& scale_basis = captureOf(document, result.capture).scale_basis;
  std::string text =
      fmt::format("{}Solved {} of {} {}.", earlier, solvedPhotoCount(document, result.capture),
                  photos, photos == 1 ? "photo" : "photos");
  for (std::size_t i = 0; i < std::min(most_gaps, result.gaps.size()); ++i) {
    text += " " + result.gaps[result.gaps.size() - 1 - i].advice;
  }
  if (result.gaps.empty() && !scale_basis.empty()) {
    text += fmt::format(" The scale is estimated from {}: type one true length under Parameters.",
                        scale_basis);
  }
  return {text, !result.gaps.empty() || !earlier.empty()};
}

}  // namespace

void Editor::startSolving(
    Solve kind,
    const std::function<workflows::UnmarkedResult(Document, const workflows::UnmarkedOptions&,
                                                  const Progress&)>& solve) {
  constexpr std::array step_names{"Solve Photos", "Place Photos", "Import Cameras",
                                  "Import Camera"};
  const char* const step = step_names[static_cast<std::size_t>(kind)];
  const CaptureId capture = workspace_.activeCapture();
  if (solvedPhotoCount(document(), capture) == 0) {
    setStep(Step::model);
    setTool(tools::select);
    workspace_.orbit().lookFrom(15, 30, Box3(Vec3(-13, -18, 0), Vec3(13, 8, 8)));
  }
  const auto live = live_ = std::make_shared<LiveSolvePreview>();
  // What went wrong in reading the files is still news when they are solved.
  const std::string earlier =
      session_.banner() && session_.banner()->is_error ? session_.banner()->text + " " : "";
  const auto job = [=, this, before = std::make_shared<const Document>(session_.draft()),
                    steps = session_.stepCount()](const Progress& progress) {
    workflows::UnmarkedResult result = solve(
        *before,
        {.watcher = [live](workflows::SolvePreview preview) { live->set(std::move(preview)); },
         .capture = capture},
        progress);
    return [=, this, result = std::move(result)] {
      if (steps != session_.stepCount()) {
        session_.showBanner(
            Banner{"The project changed while its photos were being solved, so the result was "
                   "dropped. Choose Solve Photos in the Model menu."});
        return;
      }
      const bool is_new = solvedPhotoCount(*before, capture) == 0 || kind != Solve::added_photos;
      if (!session_.edit(step, [&](Document& document) { document = result.document; })) {
        return;
      }
      if (is_new) {
        showSolved(kind, result.capture);
      }
      session_.showBanner(bannerOf(result, earlier));
    };
  };
  session_.worker().start(solving, job, [this, earlier](const std::string& message) {
    session_.showBanner(Banner{fmt::format("{}No photo was solved: {}.", earlier, message)});
  });
}

void Editor::showSolved(Solve kind, CaptureId capture) {
  const auto found = std::ranges::find_if(document().buildings, [&](const Building& building) {
    return mayUse(document(), building, capture) &&
           (!building.marks.empty() || !building.facades.layouts.empty());
  });
  if (found != document().buildings.end()) {
    found_facades_[found->id] = found->facades;
    workspace_.select({.building = found - document().buildings.begin()});
  }
  setStep(Step::model);
  frameWithCameras(workspace_, document());
  if (kind == Solve::imported_model && document().buildings.empty()) {
    setTool(tools::footprint);
  } else if (kind == Solve::imported_camera) {
    setTool(tools::box);
    workspace_.orbit().lookThrough({document().lenses[0].lens, document().photos[0].pose.value()});
  }
}

void Editor::solvePhotos() {
  if (workflows::hasPhotosToPlace(document(), workspace_.activeCapture())) {
    startSolving(
        Solve::added_photos,
        [](Document document, const workflows::UnmarkedOptions& options, const Progress& progress) {
          return workflows::placePhotos(std::move(document), options.capture, progress);
        });
  } else if (!hasDrawnMarks(document(), workspace_.activeCapture())) {
    startSolving(Solve::all_photos, workflows::capturePhotos);
  } else {
    session_.showBanner(
        Banner{"Photos are placed by themselves once the marks have solved two of them.", false});
  }
}

void Editor::importModel(const std::filesystem::path& path, bool is_aerial) {
  startSolving(formats::isFspyName(path) ? Solve::imported_camera : Solve::imported_model,
               [=](const Document&, workflows::UnmarkedOptions options, const Progress& progress) {
                 options.cameras_only = is_aerial;
                 options.capture = {};
                 return workflows::withLayouts(workflows::importModel(path, {}, options, progress),
                                               progress);
               });
}

std::shared_ptr<const workflows::SolvePreview> Editor::solvePreview() const {
  return isSolvingPhotos() ? live_->get() : nullptr;
}

bool Editor::isSolvingPhotos() const {
  return session_.worker().isBusyWith(solving);
}

void Editor::solveAddedPhotos(bool is_new_building) {
  const CaptureId capture = workspace_.activeCapture();
  const auto is_as_found = [&](const Building& building) {
    if (building.tower() != nullptr || building.tracing() != nullptr) {
      return false;
    }
    if (building.facades.layouts.empty()) {
      return !building.marks.empty() && !building.style;
    }
    const auto found = found_facades_.find(building.id);
    return found != found_facades_.end() && building.facades == found->second &&
           (!building.style || building.style.is(StyleOrigin::captured));
  };
  // A block that has been drawn may be meant for these photos, unless they are a new building's.
  const bool is_untouched =
      std::ranges::all_of(document().buildings, [&](const Building& building) {
        return (building.capture ? building.capture != capture : is_new_building) ||
               is_as_found(building);
      });
  if (solves_added_photos && mode().solvesAddedPhotos(*this) &&
      (workflows::hasPhotosToPlace(document(), workspace_.activeCapture()) ||
       (is_untouched && !hasDrawnMarks(document(), workspace_.activeCapture())))) {
    solvePhotos();
  }
}

}  // namespace mullion::editor
