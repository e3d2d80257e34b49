#include "capture/survey/attempt.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "capture/survey/adjust.h"
#include "capture/survey/orient.h"
#include "capture/survey/rival.h"
#include "capture/survey/start.h"
#include "core/base/statistics.h"

namespace mullion::survey {
namespace {

/// A mark is an outlier at this many times the median error. Real errors have long tails: a cornice
/// that is straight in the model sags.
constexpr double wrong_factor = 6;
/// Bounds on the outlier threshold, in sigmas.
constexpr double least_wrong = 4;
constexpr double surely_wrong = 40;
/// In sigmas: a photo whose typical error is larger has not been solved.
constexpr double worst_photo = 12;
/// Three marks fit some camera exactly, whatever they are; a fourth checks it.
constexpr int least_marks = 4;

bool hasPose(const std::optional<Pose>& pose) {
  return pose.has_value();
}

std::vector<double> errorsOf(const Job& job, const Estimate& estimate, const Indices& marks) {
  std::vector<double> errors;
  for (const std::size_t mark : marks) {
    errors.push_back(errorPx(job, estimate, mark));
  }
  return errors;
}

/// The loss scale of the last adjustment, at which inliers keep nearly their whole weight.
double finalTolerance(const Job& job, const Estimate& estimate) {
  constexpr double in_noise = 5;
  return std::max(in_noise * estimate.noise_px, job.sigma_px);
}

/// Estimates the marks' deviation. The fit uses a degree of freedom for each unknown, so few marks
/// say little of their noise; two pseudo-observations of ordinary error act as a prior.
double noiseFrom(const Job& job, const Estimate& estimate, const Indices& marks,
                 double typical_px) {
  constexpr double imagined = 4;
  const auto unknowns = std::ranges::count(markedParameters(job, marks), true) +
                        2 * std::ssize(estimate.lenses) +
                        pose_size * std::ranges::count_if(estimate.poses, hasPose);
  const double numbers = 2 * static_cast<double>(marks.size());
  const double squares =
      numbers * typical_px * typical_px + imagined * std::pow(job.sigma_px / 2, 2);
  return std::sqrt(squares / (std::max(0.0, numbers - static_cast<double>(unknowns)) + imagined));
}

/// Classifies the marks as inliers or outliers, and estimates the inliers' noise. True if a class
/// changed.
bool judgeMarks(const Job& job, Estimate& estimate) {
  const std::vector<bool> before = estimate.wrong;
  estimate.wrong.assign(before.size(), false);
  const Indices marks = usedMarks(job, estimate);
  const std::vector<double> errors = errorsOf(job, estimate, marks);
  const double typical = medianOf(errors);
  const double limit =
      job.sigma_px * std::clamp(wrong_factor * typical / job.sigma_px, least_wrong, surely_wrong);
  for (std::size_t index = 0; index < marks.size(); ++index) {
    estimate.wrong[marks[index]] =
        errors[index] > std::max(limit, job.strokes[marks[index]].slack_px);
  }
  estimate.noise_px =
      std::min(noiseFrom(job, estimate, marks, typical), worst_photo * job.sigma_px);
  return estimate.wrong != before;
}

/// Graduated non-convexity: adjusts to all marks while the loss scale narrows through `tolerances`,
/// in sigmas.
void outvote(Job& job, Estimate& estimate, std::initializer_list<double> tolerances) {
  estimate.wrong.assign(estimate.wrong.size(), false);
  const Indices marks = usedMarks(job, estimate);
  for (const double tolerance : tolerances) {
    adjust(job, estimate, marks, {.tolerance_px = tolerance * job.sigma_px, .least_gain = 1e-3});
  }
  judgeMarks(job, estimate);
}

void polish(Job& job, Estimate& estimate) {
  constexpr int most_rounds = 4;
  for (int round = 0; round < most_rounds; ++round) {
    adjust(job, estimate, usedMarks(job, estimate),
           {.tolerance_px = finalTolerance(job, estimate)});
    if (!judgeMarks(job, estimate)) {
      return;
    }
  }
}

int wrongCount(const Job& job, const Estimate& estimate, std::size_t photo) {
  return static_cast<int>(std::ranges::count_if(
      job.marks_in[photo], [&](std::size_t mark) { return estimate.wrong[mark]; }));
}

/// Whether a photo's marks fail to agree on its pose. Leaving marks out always lets the rest fit
/// better, so each outlier must be outweighed by two redundant inliers.
bool isDisputed(const Job& job, const Estimate& estimate, std::size_t photo) {
  constexpr double most_implausible = 1;  // For each mark: half of them face away, say.
  const Indices& marks = job.marks_in[photo];
  const int wrong = wrongCount(job, estimate, photo);
  const int spare = static_cast<int>(marks.size()) - wrong - (least_marks - 1);
  return (wrong > 0 && (spare < 2 * wrong || hasRivalPose(job, estimate, photo))) ||
         medianOf(errorsOf(job, estimate, marks)) > worst_photo * job.sigma_px ||
         implausibility(job, estimate, photo) >
             most_implausible * static_cast<double>(marks.size());
}

void placeAll(Job& job, Estimate& estimate) {
  const auto is_waiting = [&](const Stroke& stroke) { return !estimate.poses[stroke.photo]; };
  if (!usedMarks(job, estimate).empty()) {
    outvote(job, estimate, {2});
  }
  while (std::ranges::any_of(job.strokes, is_waiting) && placeMorePhotos(job, estimate)) {
    outvote(job, estimate, {8, 2});
  }
  bool replaced = revoteParameters(job, estimate);
  for (std::size_t photo = 0; photo < estimate.poses.size(); ++photo) {
    if (estimate.poses[photo] && isDisputed(job, estimate, photo)) {
      replaced = replacePhoto(job, estimate, photo) || replaced;
    }
  }
  if (replaced) {
    outvote(job, estimate, {8, 2});
  }
}

/// Takes the pose from each photo that cannot be trusted. False if there is none.
bool dropDoubtfulPhotos(const Job& job, Attempt& attempt) {
  bool dropped = false;
  for (std::size_t photo = 0; photo < attempt.disputed.size(); ++photo) {
    if (attempt.estimate.poses[photo]) {
      attempt.disputed[photo] = isDisputed(job, attempt.estimate, photo);
      if (attempt.disputed[photo] || job.marks_in[photo].size() < least_marks) {
        attempt.estimate.poses[photo].reset();
        dropped = true;
      }
    }
  }
  return dropped;
}

/// Holds each undetermined parameter, at its stored value if that makes a valid building. True if
/// cameras or other parameters had to move with it.
bool holdOpenParameters(Job& job, Attempt& attempt) {
  Estimate moved = attempt.estimate;
  moved.held = attempt.null_space.held;
  attempt.estimate.held = moved.held;
  Eigen::VectorXd change = attempt.null_space.step_to_stored;
  for (Eigen::Index parameter = 0; parameter < moved.values.size(); ++parameter) {
    if (moved.held[parameter]) {
      moved.values[parameter] = job.model.stored()[parameter];
      change[parameter] = 0;
    } else {
      moved.values[parameter] += change[parameter];
    }
  }
  for (std::size_t photo = 0; photo < moved.poses.size(); ++photo) {
    if (std::optional<Pose>& pose = moved.poses[photo]) {
      pose->centre += change.segment<3>(attempt.information.poseColumn(photo) + 3);
    }
  }
  if (moved.values == attempt.estimate.values || job.model.faultAt(moved.values) ||
      !job.model.moveTo(moved.values)) {
    return false;
  }
  job.model.linearise();
  attempt.estimate = moved;
  constexpr double unnoticed = 1e-4;  // Of the extent.
  return change.norm() > unnoticed * job.model.extent();
}

/// One round of checks. False if the estimate changed, and so needs another.
bool settle(Job& job, Attempt& attempt, bool may_change) {
  Estimate& estimate = attempt.estimate;
  polish(job, estimate);
  attempt.information = gatherInformation(job, estimate, finalTolerance(job, estimate));
  if (may_change && freeLensTerms(attempt.information, estimate)) {
    outvote(job, estimate, {2});
    return false;
  }
  if (dropDoubtfulPhotos(job, attempt)) {
    return false;
  }
  attempt.null_space = analyseNullSpace(job, estimate, attempt.information);
  for (const std::size_t photo : attempt.null_space.loose_photos) {
    estimate.poses[photo].reset();
  }
  return attempt.null_space.loose_photos.empty() &&
         !(may_change && holdOpenParameters(job, attempt));
}

void appraise(const Job& job, Attempt& attempt) {
  constexpr double most_wrong = 0.15;
  constexpr double worst_noise = 4;  // In sigmas.
  const Estimate& estimate = attempt.estimate;
  Indices all(job.strokes.size());
  std::iota(all.begin(), all.end(), 0);
  attempt.fault = job.model.faultAt(estimate.values);
  attempt.loss = attempt.fault ? std::numeric_limits<double>::max() : lossOf(job, estimate, all);
  const auto wrong = static_cast<double>(std::ranges::count(estimate.wrong, true));
  attempt.doubtful = attempt.fault || wrong > most_wrong * static_cast<double>(all.size()) ||
                     estimate.noise_px > worst_noise * job.sigma_px ||
                     std::ranges::count(attempt.disputed, true) > 0;
}

}  // namespace

Attempt attemptFrom(Job& job, Estimate start) {
  constexpr int changing_rounds = 8;  // After these, only the dropping of photos goes on.
  Attempt attempt{.estimate = std::move(start), .disputed = std::vector<bool>(job.marks_in.size())};
  if (!job.model.moveTo(attempt.estimate.values)) {
    attempt.estimate.values = job.model.stored();
    job.model.moveTo(attempt.estimate.values);
  }
  job.model.linearise();
  placeAll(job, attempt.estimate);
  for (int round = 0; std::ranges::any_of(attempt.estimate.poses, hasPose); ++round) {
    if (settle(job, attempt, round < changing_rounds)) {
      appraise(job, attempt);
      return attempt;
    }
  }
  attempt.estimate.values = job.model.stored();
  attempt.null_space = {};
  job.model.moveTo(attempt.estimate.values);
  appraise(job, attempt);
  return attempt;
}

}  // namespace mullion::survey
