#include "workflows/solving.h"

#include <algorithm>
#include <cmath>

#include "document/photos.h"
#include "workflows/capture.h"
#include "workflows/traced.h"
#include "workflows/unmarked.h"

namespace mullion::workflows {
namespace {

void addToReport(const SolvedDocument& solved, CaptureId capture, SolveReport& report) {
  const Document& document = solved.document;
  const std::vector<StoredMark>& marks = markedBuilding(document, capture).marks;
  // The root mean square over the marks of all the captures that have been solved.
  const double share =
      static_cast<double>(marks.size()) / static_cast<double>(report.marks.size() + marks.size());
  report.rms_px =
      std::hypot(std::sqrt(1 - share) * report.rms_px, std::sqrt(share) * solved.report.rms_px);
  for (std::size_t i = 0; i < marks.size(); ++i) {
    report.marks.push_back({document.photos[indexOf(document, marks[i].photo).value()].name,
                            describe(marks[i].line), solved.report.marks[i].rms_px,
                            solved.report.marks[i].wrong});
  }
  for (const survey::Gap& gap : solved.report.gaps) {
    report.gaps.push_back({gap.subject, gap.advice});
  }
}

/// A photo that cannot be read stays unsolved, and spoils nothing else.
Document placeRest(const Document& document, CaptureId capture, SolveReport& report,
                   const Progress& progress) {
  UnmarkedResult placed{document};
  try {
    placed = placePhotos(document, capture, progress);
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
  std::ranges::move(placed.gaps, std::back_inserter(report.gaps));
  return std::move(placed.document);
}

void addAssumptions(const Document& document, CaptureId capture, SolveReport& report) {
  for (const Building& building : document.buildings) {
    if (building.tracing() != nullptr && mayUse(document, building, capture)) {
      std::ranges::copy(building.tracing()->assumptions, std::back_inserter(report.warnings));
    }
  }
}

}  // namespace

Document solveCapture(Document document, CaptureId capture, const SolveOptions& options,
                      SolveReport& report, const Progress& progress) {
  if (options.snap_px) {
    document = snapMarks(std::move(document), capture, *options.snap_px, progress);
  }
  const bool may_match = !options.marks_only && missingPhoto(document, capture) == nullptr;
  const bool is_matched = may_match && captureOf(document, capture).ties;
  if (is_matched && options.from_scratch) {
    document = matchAgain(std::move(document), capture, progress).document;
  }
  document = retraced(std::move(document), capture, progress);
  // With cameras and no marks, there are only photos to place.
  if (markedIndex(document, capture) || (!photographedIndex(document, capture) && !is_matched)) {
    SolvedDocument solved = solveDocument(
        std::move(document), {options.from_scratch, options.marks_only}, capture, progress);
    addToReport(solved, capture, report);
    document = std::move(solved.document);
  } else {
    addAssumptions(document, capture, report);
  }
  if (may_match && hasPhotosToPlace(document, capture)) {
    document = placeRest(document, capture, report, progress);
  }
  return document;
}

bool isSolvable(const Document& document, CaptureId capture) {
  return photographedIndex(document, capture) || captureOf(document, capture).ties;
}

}  // namespace mullion::workflows
