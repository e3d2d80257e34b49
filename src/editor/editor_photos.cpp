#include <fmt/format.h>

#include <algorithm>

#include "core/base/files.h"
#include "document/edits/photo_edits.h"
#include "editor/editor.h"
#include "editor/photo_progress.h"
#include "editor/trace_view.h"
#include "formats/fspy.h"
#include "workflows/found_layouts.h"

// Solving photos with no marks, in the background.

namespace mullion::editor {
namespace {

const std::string solving = "solve photos";

std::size_t solvedCount(const Document& document) {
  return std::ranges::count_if(document.photos,
                               [](const Photo& photo) { return photo.pose.has_value(); });
}

bool hasDrawnMarks(const Document& document) {
  const std::optional<std::size_t> marked = markedIndex(document);
  return marked &&
         std::ranges::count(document.buildings[*marked].marks, false, &Mark::is_proposed) > 0;
}

Banner bannerOf(const workflows::UnmarkedResult& result, const std::string& earlier) {
  constexpr std::size_t most_gaps = 2;
  const Document& document = result.document;
  std::string text =
      fmt::format("{}Solved {} of {} {}.", earlier, solvedCount(document), document.photos.size(),
                  document.photos.size() == 1 ? "photo" : "photos");
  for (std::size_t i = 0; i < std::min(most_gaps, result.gaps.size()); ++i) {
    text += " " + result.gaps[result.gaps.size() - 1 - i].advice;
  }
  if (result.gaps.empty() && !document.scale_basis.empty()) {
    text += fmt::format(" The scale is estimated from {}: type one true length under Parameters.",
                        document.scale_basis);
  }
  return {text, !result.gaps.empty() || !earlier.empty()};
}

}  // namespace

void Editor::startSolving(
    const std::string& step,
    const std::function<workflows::UnmarkedResult(Document, const workflows::UnmarkedOptions&,
                                                  const Progress&)>& solve) {
  if (solvedCount(document()) == 0) {
    setStep(Step::model);
    setTool("tool.select");
    workspace_.orbit().lookFrom(15, 30, Box3(Vec3(-13, -18, 0), Vec3(13, 8, 8)));
  }
  const auto live = live_ = std::make_shared<LiveGlimpse>();
  // What went wrong in reading the files is still news when they are solved.
  const std::string earlier =
      session_.banner() && session_.banner()->is_error ? session_.banner()->text + " " : "";
  const auto job = [=, this, before = session_.snapshot(),
                    steps = session_.stepCount()](const Progress& progress) {
    workflows::UnmarkedResult result = solve(
        *before, {.watcher = [live](workflows::Glimpse glimpse) { live->set(std::move(glimpse)); }},
        progress);
    return [=, this, result = std::move(result)] {
      if (steps != session_.stepCount()) {
        session_.showBanner(
            Banner{"The project changed while its photos were being solved, so the result was "
                   "dropped. Choose Solve Photos in the Model menu."});
        return;
      }
      const bool is_new = solvedCount(*before) == 0 || step != "Place Photos";
      if (!session_.edit(step, [&](Document& document) { document = result.document; })) {
        return;
      }
      if (is_new) {
        const auto found = std::ranges::find_if(document().buildings, [](const Building& building) {
          return !building.marks.empty() || !building.facades.layouts.empty();
        });
        if (found != document().buildings.end()) {
          found_facades_ = found->facades;
          workspace_.select({.building = found - document().buildings.begin()});
        }
        setStep(Step::model);
        frameWithCameras(workspace_, document());
        if (step == "Import Cameras" && document().buildings.empty()) {
          setTool("tool.footprint");
        } else if (step == "Import Camera") {
          setTool("tool.box");
          workspace_.orbit().lookThrough(
              {document().lenses[0].lens, document().photos[0].pose.value()});
        }
      }
      session_.showBanner(bannerOf(result, earlier));
    };
  };
  session_.worker().start(solving, job, [this, earlier](const std::string& message) {
    session_.showBanner(Banner{fmt::format("{}No photo was solved: {}.", earlier, message)});
  });
}

void Editor::solvePhotos() {
  if (workflows::hasPhotosToPlace(document())) {
    startSolving("Place Photos", [](Document document, const workflows::UnmarkedOptions&,
                                    const Progress& progress) {
      return workflows::placePhotos(std::move(document), progress);
    });
  } else if (!hasDrawnMarks(document())) {
    startSolving("Solve Photos", workflows::capturePhotos);
  } else {
    session_.showBanner(
        Banner{"Photos are placed by themselves once the marks have solved two of them.", false});
  }
}

void Editor::importModel(const std::filesystem::path& path, bool is_aerial) {
  startSolving(formats::isFspyName(path) ? "Import Camera" : "Import Cameras",
               [=](const Document&, workflows::UnmarkedOptions options, const Progress& progress) {
                 options.cameras_only = is_aerial;
                 return workflows::withLayouts(workflows::importModel(path, {}, options, progress),
                                               progress);
               });
}

std::shared_ptr<const workflows::Glimpse> Editor::glimpse() const {
  return isSolvingPhotos() ? live_->get() : nullptr;
}

bool Editor::isSolvingPhotos() const {
  return live_.use_count() > 1;  // The job has the other share, for as long as it lasts.
}

void Editor::solveAddedPhotos() {
  const bool is_untouched =
      std::ranges::all_of(document().buildings, [this](const Building& building) {
        return !building.tower && !building.tracing &&
               (building.facades.layouts.empty()
                    ? !building.marks.empty() && !building.style
                    : building.facades == found_facades_ &&
                          (!building.style ||
                           sha256(building.style->text()) == building.induced_rules));
      });
  if (solves_added_photos && tool_id_ != "tool.ground_lines" && !isTracing(*this) &&
      (workflows::hasPhotosToPlace(document()) || (is_untouched && !hasDrawnMarks(document())))) {
    solvePhotos();
  }
}

}  // namespace mullion::editor
