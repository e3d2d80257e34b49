#pragma once

#include <string>
#include <vector>

#include "capture/survey/survey.h"
#include "document/document.h"
#include "mullion/progress.h"

// The edits that measure a building and capture its style. Each gives a new document or throws.

namespace mullion::workflows {

/// The capture's building that has marks. Throws Error if none has.
const Building& markedBuilding(const Document& document, CaptureId capture);

/// The capture's photos and lenses alone, numbered from 0, with its marked building.
survey::Survey surveyOf(const Document& document, CaptureId capture);

/// Puts a survey's result into the document that it was made from.
Document withSurvey(Document document, CaptureId capture, survey::Survey survey,
                    const survey::SurveyReport& report);

/// Moves each mark to the edge in its photo, where there is one within `reach_px`.
Document snapMarks(Document document, CaptureId capture, double reach_px,
                   const Progress& progress = {});

struct SolvedDocument {
  Document document;
  survey::SurveyReport report;
};

/// Solves one capture's cameras and dimensions. Throws Error with the survey's advice if no photo
/// can be solved.
SolvedDocument solveDocument(Document document, const survey::SurveyOptions& options,
                             CaptureId capture = {}, const Progress& progress = {});

/// From its layouts. Rules that have been edited are kept, on the new terminals. So is a style
/// whose photos are missing.
void captureStyleOf(Building& building, const Document& document,
                    std::vector<std::string>& warnings, const Progress& progress = {});

/// Runs the pipeline's style stage on each building that can have a style of its own.
Document captureStyles(Document document, std::vector<std::string>& warnings,
                       const Progress& progress = {});

}  // namespace mullion::workflows
