#include "workflows/capture.h"

#include <algorithm>
#include <map>

#include "capture/facade/capture_style.h"
#include "capture/survey/snap.h"
#include "core/base/jobs.h"
#include "document/edits/layout_edits.h"
#include "document/photos.h"
#include "workflows/pipeline.h"

namespace mullion::workflows {
namespace {

std::size_t indexToSolve(const Document& document, CaptureId capture) {
  const std::optional<std::size_t> marked = markedIndex(document, capture);
  if (!marked) {
    fail("there are no marks to solve from; mark some edges of a block in a photo");
  }
  return *marked;
}

/// With each photo named as `rename` says. Null if there are none.
template <typename To, typename From, typename Rename>
std::shared_ptr<const std::vector<BasicTie<To>>> renamedTies(
    const std::shared_ptr<const std::vector<BasicTie<From>>>& ties, const Rename& rename) {
  if (!ties) {
    return nullptr;
  }
  auto renamed = std::make_shared<std::vector<BasicTie<To>>>(ties->size());
  for (std::size_t i = 0; i < ties->size(); ++i) {
    for (const auto& sighting : (*ties)[i].sightings) {
      (*renamed)[i].sightings.push_back({rename(sighting.photo), sighting.at});
    }
  }
  return renamed;
}

}  // namespace

const Building& markedBuilding(const Document& document, CaptureId capture) {
  return document.buildings[indexToSolve(document, capture)];
}

survey::Survey surveyOf(const Document& document, CaptureId capture) {
  const Building& building = markedBuilding(document, capture);
  survey::Survey survey{.massing = building.massing};
  const std::vector<std::size_t> lenses = lensesOf(document, capture);
  for (const std::size_t lens : lenses) {
    survey.lenses.push_back(document.lenses[lens]);
  }
  std::map<PhotoId, std::size_t> places;
  for (const std::size_t index : photosOf(document, capture)) {
    const Photo& photo = document.photos[index];
    places[photo.id] = survey.photos.size();
    const std::size_t lens = std::ranges::find(lenses, photo.lens) - lenses.begin();
    survey.photos.push_back({photo.name, lens, photo.pose});
  }
  const auto place_of = [&](PhotoId photo) { return places.at(photo); };
  for (const StoredMark& mark : building.marks) {
    survey.marks.push_back(mark.on(place_of(mark.photo)));
  }
  survey.ties = renamedTies<std::size_t>(captureOf(document, capture).ties, place_of);
  return survey;
}

Document snapMarks(Document document, CaptureId capture, double reach_px,
                   const Progress& progress) {
  std::vector<StoredMark>& marks = document.buildings[indexToSolve(document, capture)].marks;
  const std::vector<std::size_t> photos = photosOf(document, capture);
  parallelFor(photos.size(), progress, "Snapping marks", [&](std::size_t i) {
    const std::size_t index = photos[i];
    const Image image = loadPhoto(document, document.photos[index]);
    const SurveyLens& lens = document.lenses[document.photos[index].lens];
    const Vec2 size(image.width, image.height);
    for (StoredMark& mark : marks) {
      if (mark.photo != document.photos[index].id) {
        continue;
      }
      const Segment2 rough{mark.stroke.from.cwiseProduct(size), mark.stroke.to.cwiseProduct(size)};
      if (const auto edge =
              survey::snapStroke(image, rough, reach_px * image.width / lens.lens.width,
                                 lens.solved ? std::optional(lens.lens) : std::nullopt)) {
        mark.stroke = {edge->from.cwiseQuotient(size), edge->to.cwiseQuotient(size)};
      }
    }
  });
  return document;
}

SolvedDocument solveDocument(Document document, const survey::SurveyOptions& options,
                             CaptureId capture, const Progress& progress) {
  survey::SurveyResult result = survey::solveSurvey(surveyOf(document, capture), options, progress);
  if (!result.survey) {
    fail("no photo could be solved. {}",
         result.report.gaps.empty() ? "" : result.report.gaps.front().advice);
  }
  return {withSurvey(std::move(document), capture, std::move(*result.survey), result.report),
          result.report};
}

Document withSurvey(Document document, CaptureId capture, survey::Survey survey,
                    const survey::SurveyReport& report) {
  Building& building = document.buildings[indexToSolve(document, capture)];
  const Massing before = std::exchange(building.massing, std::move(survey.massing));
  rescaleLayouts(building, before);
  const std::vector<std::size_t> lenses = lensesOf(document, capture);
  for (std::size_t i = 0; i < lenses.size(); ++i) {
    document.lenses[lenses[i]] = survey.lenses[i];
  }
  const std::vector<std::size_t> photos = photosOf(document, capture);
  for (std::size_t i = 0; i < photos.size(); ++i) {
    Photo& photo = document.photos[photos[i]];
    photo.pose = survey.photos[i].pose;
    if (report.photo_rms_px[i] || !photo.pose) {
      photo.rms_px = report.photo_rms_px[i];
    }
  }
  Capture& solved = captureFor(document, capture);
  solved.ties = renamedTies<PhotoId>(
      survey.ties, [&](std::size_t place) { return document.photos[photos[place]].id; });
  solved.is_scale_open = std::ranges::count(report.gaps, "scale", &survey::Gap::subject) > 0;
  if (!solved.is_scale_open) {
    solved.scale_basis.clear();
  }
  within("with the solved dimensions", [&] { validate(document); });
  return document;
}

void captureStyleOf(Building& building, const Document& document,
                    std::vector<std::string>& warnings, const Progress& progress) {
  if (const Photo* missing = missingPhoto(document, building.capture);
      missing != nullptr && building.style) {
    warnings.push_back(fmt::format("{} is missing, so the style stays as it was captured before.",
                                   missing->path.string()));
    return;
  }
  facade::CapturedStyle captured = facade::captureStyle(building.massing, building.facades,
                                                        sourcePhotos(document, building.capture),
                                                        building.style_options, progress);
  std::ranges::move(captured.warnings, std::back_inserter(warnings));
  if (building.style.is(StyleOrigin::edited)) {
    building.style = building.style.edited(within(
        "its edited rules", [&] { return captured.style.withText(building.style->text()); }));
    warnings.emplace_back("The rules have been edited, so they stay as they are.");
  } else {
    building.style = StyleBinding::captured(captured.style);
  }
}

Document captureStyles(Document document, std::vector<std::string>& warnings,
                       const Progress& progress) {
  completeIds(document);
  const Tasks tasks = styleTasks(document);
  return runAll(std::move(document), tasks, warnings, progress);
}

}  // namespace mullion::workflows
