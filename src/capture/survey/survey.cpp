#include "capture/survey/survey.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "capture/survey/advice.h"
#include "capture/survey/attempt.h"
#include "capture/survey/measure.h"
#include "capture/survey/start.h"
#include "capture/survey/tied.h"
#include "core/base/jobs.h"

namespace mullion::survey {
namespace {

/// Starts differ only in where the model is first linearised, so more than a few gain nothing.
constexpr int blank_starts = 2;

Attempt bestAttempt(Job& job, const SurveyOptions& options) {
  const bool is_warm = !options.from_scratch &&
                       std::ranges::any_of(job.survey->photos, [](const SurveyPhoto& photo) {
                         return photo.pose.has_value();
                       });
  Attempt best =
      attemptFrom(job, options.from_scratch ? blankEstimate(job, 0) : storedEstimate(job));
  for (int seed = 1; best.doubtful && seed <= (is_warm ? 1 : blank_starts); ++seed) {
    Attempt other = attemptFrom(job, blankEstimate(job, seed));
    if (other.loss < best.loss) {
      best = std::move(other);
    }
  }
  job.model.moveTo(best.estimate.values);
  job.model.linearise();
  return best;
}

void reportErrors(const Job& job, const Estimate& estimate, SurveyReport& report) {
  double all_squares = 0;
  double all_count = 0;
  for (std::size_t photo = 0; photo < job.marks_in.size(); ++photo) {
    if (!estimate.poses[photo]) {
      continue;
    }
    double squares = 0;
    double count = 0;
    for (const std::size_t mark : job.marks_in[photo]) {
      const double error = errorPx(job, estimate, mark);
      report.marks[mark] = {.rms_px = error, .wrong = estimate.wrong[mark]};
      squares += estimate.wrong[mark] ? 0 : error * error;
      count += estimate.wrong[mark] ? 0 : 1;
    }
    report.photo_rms_px[photo] = std::sqrt(squares / count);
    all_squares += squares;
    all_count += count;
  }
  report.rms_px = std::sqrt(all_squares / all_count);
}

/// The survey with the estimate's cameras and values, and no deviations.
Survey solvedSurvey(const Job& job, const Estimate& estimate, const SurveyOptions& options) {
  Survey solved = *job.survey;
  solved.massing = job.model.massingAt(estimate.values);
  const NamedValues values = parameterValues(solved.massing.parameters);
  for (Parameter& parameter : solved.massing.parameters) {
    parameter.value = values.at(parameter.name);
    parameter.deviation.reset();
  }
  for (SurveyLens& lens : solved.lenses) {
    lens.solved = lens.solved && !options.from_scratch;
  }
  for (std::size_t index = 0; index < solved.photos.size(); ++index) {
    SurveyPhoto& photo = solved.photos[index];
    photo.pose = estimate.poses[index];
    if (photo.pose) {
      solved.lenses[photo.lens].lens = estimate.lenses[photo.lens].lens;
      solved.lenses[photo.lens].solved = true;
    }
  }
  return solved;
}

void reportDeviations(const Job& job, const Attempt& attempt, const Eigen::MatrixXd& covariance,
                      Massing& massing, SurveyReport& report) {
  std::vector<Eigen::Index> measured;
  Indices places;
  for (Eigen::Index parameter = 0; parameter < job.model.freeCount(); ++parameter) {
    const auto& open = attempt.null_space.open;
    if (!attempt.estimate.held[parameter] &&
        std::ranges::find(open, parameter, &OpenParameter::parameter) == open.end()) {
      measured.push_back(parameter);
      places.push_back(job.model.placeOf(parameter));
      massing.parameters[places.back()].deviation = std::sqrt(covariance(parameter, parameter));
    }
  }
  report.covariance(places, places) = covariance(measured, measured);
  for (Parameter& parameter : massing.parameters) {
    if (parameter.formula) {
      parameter.deviation = measure(*parameter.formula, massing, report.covariance).deviation;
    }
  }
}

}  // namespace

SurveyResult solveSurvey(const Survey& survey, const SurveyOptions& options,
                         const Progress& progress) {
  if (survey.ties && !options.marks_only &&
      std::ranges::any_of(survey.photos,
                          [](const SurveyPhoto& photo) { return photo.pose.has_value(); })) {
    return solveTied(survey, progress);
  }
  Job job = prepareJob(survey, progress);
  const Attempt attempt = bestAttempt(job, options);
  const Eigen::Index count = std::ssize(survey.massing.parameters);
  SurveyResult result{.report = {.marks = std::vector<MarkReport>(survey.marks.size()),
                                 .covariance = Eigen::MatrixXd::Zero(count, count)}};
  result.report.photo_rms_px.resize(survey.photos.size());
  Eigen::MatrixXd covariance;
  if (!attempt.fault && !usedMarks(job, attempt.estimate).empty()) {
    covariance = covarianceOf(job, attempt.information, attempt.estimate);
    result.survey = solvedSurvey(job, attempt.estimate, options);
    reportErrors(job, attempt.estimate, result.report);
    reportDeviations(job, attempt, covariance, result.survey->massing, result.report);
  }
  result.report.gaps = findGaps(job, attempt, covariance);
  report(progress, "Solving", 1);
  return result;
}

}  // namespace mullion::survey
