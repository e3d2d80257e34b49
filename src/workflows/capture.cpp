#include "workflows/capture.h"

#include <algorithm>

#include "capture/facade/capture_style.h"
#include "capture/survey/snap.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "document/edits/layout_edits.h"
#include "document/photos.h"
#include "workflows/traced.h"

namespace mullion::workflows {
namespace {

std::size_t indexToSolve(const Document& document) {
  const std::optional<std::size_t> marked = markedIndex(document);
  if (!marked) {
    fail("there are no marks to solve from; mark some edges of a block in a photo");
  }
  return *marked;
}

void captureInto(Building& building, const Document& document, std::vector<std::string>& warnings,
                 const Progress& progress) {
  facade::CapturedStyle captured = facade::captureStyle(
      building.massing, building.facades, sourcePhotos(document), building.style_options, progress);
  std::ranges::move(captured.warnings, std::back_inserter(warnings));
  if (building.style && sha256(building.style->text()) != building.induced_rules) {
    building.style =
        within("its edited rules", [&] { return captured.style.withText(building.style->text()); });
    warnings.emplace_back("The rules have been edited, so they stay as they are.");
  } else {
    building.style = captured.style;
    building.induced_rules = sha256(captured.style.text());
  }
}

}  // namespace

const Building& markedBuilding(const Document& document) {
  return document.buildings[indexToSolve(document)];
}

survey::Survey surveyOf(const Document& document) {
  const Building& building = markedBuilding(document);
  survey::Survey survey{.massing = building.massing,
                        .lenses = document.lenses,
                        .marks = building.marks,
                        .ties = document.ties};
  for (const Photo& photo : document.photos) {
    survey.photos.push_back({photo.name, photo.lens, photo.pose});
  }
  return survey;
}

Document snapMarks(Document document, double reach_px, const Progress& progress) {
  std::vector<Mark>& marks = document.buildings[indexToSolve(document)].marks;
  parallelFor(document.photos.size(), progress, "Snapping marks", [&](std::size_t index) {
    const Image image = loadPhoto(document, document.photos[index]);
    const SurveyLens& lens = document.lenses[document.photos[index].lens];
    const Vec2 size(image.width, image.height);
    for (Mark& mark : marks) {
      if (mark.photo != index) {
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
                             const Progress& progress) {
  survey::SurveyResult result = survey::solveSurvey(surveyOf(document), options, progress);
  if (!result.survey) {
    fail("no photo could be solved. {}",
         result.report.gaps.empty() ? "" : result.report.gaps.front().advice);
  }
  return {withSurvey(std::move(document), std::move(*result.survey), result.report), result.report};
}

Document withSurvey(Document document, survey::Survey survey, const survey::SurveyReport& report) {
  Building& building = document.buildings[indexToSolve(document)];
  const Massing before = std::exchange(building.massing, std::move(survey.massing));
  rescaleLayouts(building, before);
  document.lenses = std::move(survey.lenses);
  for (std::size_t i = 0; i < document.photos.size(); ++i) {
    document.photos[i].pose = survey.photos[i].pose;
    if (report.photo_rms_px[i] || !survey.photos[i].pose) {
      document.photos[i].rms_px = report.photo_rms_px[i];
    }
  }
  document.ties = std::move(survey.ties);
  if (std::ranges::count(report.gaps, "scale", &survey::Gap::subject) == 0) {
    document.scale_basis.clear();
  }
  within("with the solved dimensions", [&] { validate(document); });
  return document;
}

Document captureStyles(Document document, std::vector<std::string>& warnings,
                       const Progress& progress) {
  document = retraced(std::move(document), false, progress);
  for (Building& building : document.buildings) {
    const bool is_pasted = building.style && building.induced_rules.empty();
    if (building.facades.layouts.empty() || is_pasted) {
      continue;
    }
    if (const Photo* missing = missingPhoto(document); missing != nullptr && building.style) {
      warnings.push_back(fmt::format("{} is missing, so the style stays as it was captured before.",
                                     missing->path.string()));
      continue;
    }
    within("building '" + building.name + "'",
           [&] { captureInto(building, document, warnings, progress); });
  }
  return document;
}

}  // namespace mullion::workflows
