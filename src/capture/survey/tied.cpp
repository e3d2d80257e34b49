#include "capture/survey/tied.h"

#include <algorithm>
#include <cmath>

#include "capture/survey/joint_fit.h"
#include "capture/survey/measure.h"
#include "capture/survey/residual.h"
#include "core/base/jobs.h"

namespace mullion::survey {
namespace {

/// Fewer marks cannot place a photo.
constexpr std::size_t least_tied_marks = 4;

void reportMarks(const Job& job, const JointFit& fit, SurveyReport& report) {
  report.marks.resize(job.strokes.size());
  report.photo_rms_px.resize(job.marks_in.size());
  Vec2 all = Vec2::Zero();
  for (std::size_t photo = 0; photo < job.marks_in.size(); ++photo) {
    Vec2 squares_and_count = Vec2::Zero();
    for (const std::size_t mark : fit.estimate().poses[photo] ? job.marks_in[photo] : Indices()) {
      const double error = errorPx(job, fit.estimate(), mark);
      const bool is_off = error > fit.limitOf(mark);
      // A proposed mark that is off has been overruled, and is not reported as wrong.
      report.marks[mark] = {error, is_off && !job.survey->marks[mark].is_proposed};
      squares_and_count += is_off || fit.isReplaced(mark) ? Vec2(0, 0) : Vec2(error * error, 1);
    }
    if (squares_and_count[1] > 0) {
      report.photo_rms_px[photo] = std::sqrt(squares_and_count[0] / squares_and_count[1]);
    }
    all += squares_and_count;
  }
  report.rms_px = std::sqrt(all[0] / std::max(all[1], 1.0));
}

void reportCertainty(const Job& job, const JointFit::Certainty& certainty, Massing& massing,
                     SurveyReport& report) {
  const NamedValues values = parameterValues(massing.parameters);
  for (Parameter& parameter : massing.parameters) {
    parameter.value = values.at(parameter.name);
    parameter.deviation.reset();
  }
  std::vector<Eigen::Index> measured;
  Indices places;
  for (Eigen::Index i = 0; i < job.model.freeCount(); ++i) {
    Parameter& parameter = massing.parameters[job.model.placeOf(i)];
    if (certainty.is_measured[i]) {
      measured.push_back(i);
      places.push_back(job.model.placeOf(i));
      parameter.deviation = std::sqrt(certainty.covariance(i, i));
    } else {
      report.gaps.push_back(
          {parameter.name,
           fmt::format("No mark fixes {}: mark an edge that shows it, in two photos.",
                       parameter.name)});
    }
  }
  report.covariance(places, places) = certainty.covariance(measured, measured);
  for (Parameter& parameter : massing.parameters) {
    if (parameter.formula) {
      parameter.deviation = measure(*parameter.formula, massing, report.covariance).deviation;
    }
  }
  if (certainty.scale_is_open) {
    report.gaps.insert(report.gaps.begin(), {"scale",
                                             "The scale is only estimated: type the true length of "
                                             "one dimension that the photos show."});
  }
}

SurveyResult resultOf(const Survey& survey, const Progress& progress, bool frame_only) {
  Job job = prepareJob(survey, progress);
  JointFit fit(job);
  fit.fitFrame();
  if (!frame_only) {
    fit.fitAll();
  }
  const Eigen::Index count = std::ssize(survey.massing.parameters);
  SurveyResult result{.report = {.covariance = Eigen::MatrixXd::Zero(count, count)}};
  reportMarks(job, fit, result.report);
  if (const std::optional<std::string> fault = job.model.faultAt(fit.estimate().values)) {
    result.report.gaps = {
        {"massing",
         fmt::format("The marks fit no building ({}): check that each names the edge it lies on.",
                     *fault)}};
    return result;
  }
  Survey& solved = result.survey.emplace(survey);
  solved.massing = job.model.massingAt(fit.estimate().values);
  reportCertainty(job, fit.certainty(), solved.massing, result.report);
  for (std::size_t lens = 0; lens < solved.lenses.size(); ++lens) {
    solved.lenses[lens].lens = fit.estimate().lenses[lens].lens;
  }
  for (std::size_t photo = 0; photo < solved.photos.size(); ++photo) {
    solved.photos[photo].pose = fit.estimate().poses[photo];
    if (const std::string& name = solved.photos[photo].name; !solved.photos[photo].pose) {
      result.report.gaps.push_back({name, fmt::format("{} has no camera: mark two vertical and two "
                                                      "horizontal edges in it, long and far apart.",
                                                      name)});
    }
  }
  return result;
}

std::ptrdiff_t wrongCount(const SurveyResult& result) {
  return result.survey ? std::ranges::count(result.report.marks, true, &MarkReport::wrong)
                       : std::ssize(result.report.marks) + 1;
}

Ties without(const std::vector<Tie>& ties, std::size_t photo) {
  auto kept = std::make_shared<std::vector<Tie>>(ties);
  for (Tie& tie : *kept) {
    std::erase_if(tie.sightings,
                  [&](const Tie::Sighting& sighting) { return sighting.photo == photo; });
  }
  std::erase_if(*kept, [](const Tie& tie) { return tie.sightings.size() < 2; });
  return kept;
}

/// Finds a pose from drawn marks alone, with the model held, for each photo that has no pose or
/// whose pose contradicts them. False if no photo could be placed.
bool overrule(Survey& survey, const SurveyReport& report) {
  bool changed = false;
  for (std::size_t photo = 0; photo < survey.photos.size(); ++photo) {
    SurveyPhoto& entry = survey.photos[photo];
    Survey alone{survey.massing, {survey.lenses[entry.lens]}, {{entry.name}}};
    std::size_t wrong = 0;
    for (std::size_t mark = 0; mark < survey.marks.size(); ++mark) {
      if (survey.marks[mark].photo == photo && !survey.marks[mark].is_proposed) {
        alone.marks.emplace_back(survey.marks[mark]).photo = 0;
        wrong += report.marks[mark].wrong ? 1 : 0;
      }
    }
    // To overrule ties, the marks must be redundant, which shows that they agree.
    if (entry.pose ? alone.marks.size() < least_tied_marks + 2 || 2 * wrong < alone.marks.size()
                   : alone.marks.size() < least_tied_marks) {
      continue;
    }
    for (Parameter& parameter : alone.massing.parameters) {
      parameter.free = false;
    }
    const SurveyResult placed = solveSurvey(alone);
    const double limit_px = 0.003 * longSide(alone.lenses[0].lens);
    if (placed.survey &&
        (!entry.pose || (wrongCount(placed) == 0 && placed.report.rms_px < limit_px))) {
      entry.pose = placed.survey->photos[0].pose;
      if (!survey.lenses[entry.lens].solved) {
        survey.lenses[entry.lens] = placed.survey->lenses[0];
      }
      survey.ties = without(*survey.ties, photo);
      changed = true;
    }
  }
  return changed;
}

/// The survey with its cameras moved to where the drawn marks alone put them. Local optimisation
/// cannot reach a block that was drawn far from the building, or turned.
std::optional<Survey> carriedToMarks(Survey survey, const Progress& progress) {
  Survey marked = survey;
  std::erase_if(marked.marks, [](const Mark& mark) { return mark.is_proposed; });
  const std::optional<Survey> solved =
      solveSurvey(marked, {.from_scratch = true, .marks_only = true}, progress).survey;
  std::vector<std::pair<Pose, Pose>> pairs;
  for (std::size_t photo = 0; solved && photo < survey.photos.size(); ++photo) {
    if (survey.photos[photo].pose && solved->photos[photo].pose) {
      pairs.emplace_back(*survey.photos[photo].pose, *solved->photos[photo].pose);
    }
  }
  if (pairs.empty()) {
    return std::nullopt;
  }
  const auto& [from, to] = pairs.front();
  const double span = (pairs.back().first.centre - from.centre).norm();
  const double scale = span > 0 ? (pairs.back().second.centre - to.centre).norm() / span : 1;
  const Mat3 rotation = to.camera_from_world.transpose() * from.camera_from_world;
  for (SurveyPhoto& photo : survey.photos) {
    if (photo.pose) {
      photo.pose = Pose{photo.pose->camera_from_world * rotation.transpose(),
                        to.centre + scale * rotation * (photo.pose->centre - from.centre)};
    }
  }
  survey.massing = solved->massing;
  return survey;
}

}  // namespace

SurveyResult solveTied(const Survey& survey, const Progress& progress) {
  // A misplaced photo's marks would drag the model along, so such photos are found before the model
  // may move.
  SurveyResult framed = resultOf(survey, progress, true);
  const bool is_overruled =
      framed.survey && wrongCount(framed) > 0 && overrule(*framed.survey, framed.report);
  SurveyResult result = resultOf(is_overruled ? *framed.survey : survey, progress, false);
  if (4 * wrongCount(result) > std::ranges::count(survey.marks, false, &Mark::is_proposed)) {
    if (const std::optional<Survey> carried = carriedToMarks(survey, progress)) {
      SurveyResult other = resultOf(*carried, progress, false);
      result = wrongCount(other) < wrongCount(result) ? std::move(other) : std::move(result);
    }
  }
  if (result.survey && overrule(*result.survey, result.report)) {
    result = resultOf(*result.survey, progress, false);
  }
  report(progress, "Solving", 1);
  return result;
}

}  // namespace mullion::survey
