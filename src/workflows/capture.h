#pragma once

#include <string>
#include <vector>

#include "capture/survey/survey.h"
#include "document/document.h"
#include "mullion/progress.h"

// The edits that measure a building and capture its style. Each gives a new document or throws.

namespace mullion::workflows {

/// The one that has marks. Throws Error if none has.
const Building& markedBuilding(const Document& document);

survey::Survey surveyOf(const Document& document);

/// Moves each mark to the edge in its photo, where there is one within `reach_px`.
Document snapMarks(Document document, double reach_px, const Progress& progress = {});

struct SolvedDocument {
  Document document;
  survey::SurveyReport report;
};

/// Solves cameras and dimensions. Throws Error with the survey's advice if no photo can be solved.
SolvedDocument solveDocument(Document document, const survey::SurveyOptions& options,
                             const Progress& progress = {});

/// Puts a survey's result into the document that it was made from.
Document withSurvey(Document document, survey::Survey survey, const survey::SurveyReport& report);

/// Captures the style of each building that has layouts, unless another style has been pasted on
/// it. Rules that have been edited are kept, on the new terminals.
Document captureStyles(Document document, std::vector<std::string>& warnings,
                       const Progress& progress = {});

}  // namespace mullion::workflows
