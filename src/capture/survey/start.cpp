#include "capture/survey/start.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "capture/survey/orient.h"
#include "capture/survey/position.h"
#include "capture/survey/residual.h"
#include "core/base/error.h"
#include "core/base/random.h"

namespace mullion::survey {
namespace {

/// In long sides: 32 mm on film, between a phone's lens and a standard one.
constexpr double ordinary_focal = 0.9;

LensEstimate startLens(const SurveyLens& given, bool forget) {
  const double side = longSide(given.lens);
  // Cameras that do not know their lens write zero to EXIF; a hint beyond these bounds is ignored
  // too.
  const double hint = given.focal_hint_px.value_or(0);
  LensEstimate estimate{.lens = given.lens,
                        .expected_focal_px = ordinary_focal * side,
                        .hinted = hint > 0.1 * side && hint < 100 * side,
                        .known = given.solved && !forget};
  if (estimate.hinted) {
    estimate.expected_focal_px = hint;
  }
  if (estimate.known) {
    const LensTerms terms = termsOf(given.lens);
    estimate.free_k2 = terms[k2_term] != 0;
    estimate.free_principal = terms.tail<2>().norm() * side > 1;
  } else {
    estimate.lens = Lens::ideal(given.lens.width, given.lens.height, estimate.expected_focal_px);
  }
  return estimate;
}

Estimate startEstimate(const Job& job, bool forget) {
  Estimate estimate{.values = job.model.stored(),
                    .held = std::vector<bool>(job.model.freeCount()),
                    .wrong = std::vector<bool>(job.strokes.size()),
                    .noise_px = job.sigma_px / 2};
  for (const SurveyLens& lens : job.survey->lenses) {
    estimate.lenses.push_back(startLens(lens, forget));
  }
  estimate.poses.resize(job.survey->photos.size());
  return estimate;
}

/// The number of faults: zero for a valid building, and more for each size that is not positive.
int faultCount(const LineModel& model, const Eigen::VectorXd& values) {
  if (!model.faultAt(values)) {
    return 0;
  }
  try {
    const Massing massing = model.massingAt(values);
    const NamedValues named = parameterValues(massing.parameters);
    int count = 1;
    for (const Block& block : massing.blocks) {
      for (const Expression& size : block.size) {
        count += size.evaluate(named) > 0 ? 0 : 1;
      }
    }
    return count;
  } catch (const Error&) {
    return std::numeric_limits<int>::max();
  }
}

/// The lines are linearised here, so any values will do that turn no block inside out.
Eigen::VectorXd arbitraryValues(const LineModel& model, std::uint64_t seed) {
  constexpr int most_draws = 2000;
  constexpr double least_m = 0.1;
  constexpr double range = 1000;
  Random random(seed);
  Eigen::VectorXd values(model.freeCount());
  for (double& value : values) {
    value = random.uniform(4, 8);
  }
  int faults = faultCount(model, values);
  for (int draw = 0; draw < most_draws && faults > 0 && values.size() > 0; ++draw) {
    Eigen::VectorXd trial = values;
    trial[static_cast<Eigen::Index>(random.index(values.size()))] =
        least_m * std::pow(range, random.uniform());
    if (const int count = faultCount(model, trial); count <= faults) {
      faults = count;
      values = trial;
    }
  }
  return faults == 0 ? values : model.stored();
}

/// The parameters that are not settled and change the direction of a mark's line.
std::vector<Eigen::Index> unsettledTurns(const Job& job, std::size_t mark,
                                         const std::vector<bool>& settled) {
  std::vector<Eigen::Index> parameters;
  const std::size_t line = job.strokes[mark].line;
  for (const Slope& slope : job.model.slopes(line)) {
    if (!settled[slope.parameter] && job.model.turns(line, slope)) {
      parameters.push_back(slope.parameter);
    }
  }
  return parameters;
}

Indices orientWaitingPhotos(Job& job, Estimate& estimate, const std::vector<bool>& settled) {
  Indices marks;
  for (std::size_t mark = 0; mark < job.strokes.size(); ++mark) {
    if (!estimate.poses[job.strokes[mark].photo] && unsettledTurns(job, mark, settled).empty()) {
      marks.push_back(mark);
    }
  }
  return orientPhotos(job, estimate, marks);
}

/// A block's angle may only be found after its parent's, hence the repeats.
void orientBlocks(Job& job, Estimate& estimate, std::vector<bool>& settled) {
  for (bool found = true; found;) {
    found = false;
    for (Eigen::Index angle = 0; angle < job.model.freeCount(); ++angle) {
      if (!job.is_angle[angle] || settled[angle]) {
        continue;
      }
      Indices marks = usedMarks(job, estimate);
      std::erase_if(marks, [&](std::size_t mark) {
        return unsettledTurns(job, mark, settled) != std::vector{angle};
      });
      if (!marks.empty()) {
        orientBlock(job, estimate, angle, marks);
        settled[angle] = true;
        found = true;
      }
    }
  }
}

/// Tries the photo's rotation and its 180-degree alternatives, which fit the lines' directions
/// equally.
void positionAmongOthers(Job& job, Estimate& estimate, std::size_t photo,
                         const std::vector<bool>& settled) {
  const Estimate start = estimate;
  double least = std::numeric_limits<double>::infinity();
  for (const Vec3& signs : {Vec3(1, 1, 1), Vec3(-1, -1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1)}) {
    Estimate trial = start;
    const Mat3 rotation = start.poses[photo].value_or(Pose{}).camera_from_world;
    trial.poses[photo] = Pose{.camera_from_world = rotation * signs.asDiagonal()};
    job.model.moveTo(trial.values);
    job.model.linearise();
    const double doubt = implausibility(job, trial, photo);
    if (doubt >= least) {
      continue;
    }
    positionPhotos(job, trial, {photo}, settled);
    if (const double cost = doubt + lossOf(job, trial, job.marks_in[photo]); cost < least) {
      least = cost;
      estimate = trial;
    }
  }
  job.model.moveTo(estimate.values);
  job.model.linearise();
}

/// Marks that all lie in one level plane also fit a camera rotated by 180 degrees, with the lines
/// behind it.
void positionTogether(Job& job, Estimate& estimate, const Indices& photos,
                      const std::vector<bool>& settled) {
  Estimate turned = estimate;
  positionPhotos(job, estimate, photos, settled);
  const auto is_level = [&](std::size_t mark) {
    const Segment3& line = job.model.segment(job.strokes[mark].line);
    return std::abs(line.from.z()) + std::abs(line.to.z()) < 1e-6;
  };
  if (!std::ranges::all_of(usedMarks(job, estimate), is_level)) {
    return;
  }
  for (const std::size_t photo : photos) {
    turned.poses[photo].reset();
  }
  // One at a time, so that each tries its half turns.
  for (const std::size_t photo : photos) {
    const std::vector<bool> known = markedParameters(job, usedMarks(job, turned));
    turned.poses[photo] = estimate.poses[photo];
    positionAmongOthers(job, turned, photo, known);
  }
  estimate = turned;
}

/// The value of one parameter that brings a mark's line into the plane of its stroke.
std::optional<double> proposalOf(const Job& job, const Estimate& estimate, Eigen::Index parameter,
                                 const Stroke& stroke) {
  const std::vector<Slope>& slopes = job.model.slopes(stroke.line);
  const auto slope = std::ranges::find(slopes, parameter, &Slope::parameter);
  const std::optional<Camera> camera = cameraOf(stroke, estimate);
  if (!camera || slope == slopes.end()) {
    return std::nullopt;
  }
  const Segment3& line = job.model.segment(stroke.line);
  const Vec3 normal =
      camera->rayThrough(stroke.pixels.from).cross(camera->rayThrough(stroke.pixels.to));
  const Vec2 miss(normal.dot(line.from - camera->pose.centre),
                  normal.dot(line.to - camera->pose.centre));
  const Vec2 rate(normal.dot(slope->from), normal.dot(slope->to));
  return estimate.values[parameter] - miss.dot(rate) / rate.squaredNorm();
}

bool revote(Job& job, Estimate& estimate, Eigen::Index parameter, const Indices& voters) {
  Indices losers = voters;
  std::erase_if(losers, [&](std::size_t mark) { return !estimate.wrong[mark]; });
  if (2 * losers.size() <= voters.size()) {
    return false;
  }
  constexpr double least_gain = 1;  // A tie changes nothing.
  const double before = estimate.values[parameter];
  double least = lossOf(job, estimate, voters) - least_gain;
  for (const std::size_t mark : losers) {
    const std::optional<double> proposal = proposalOf(job, estimate, parameter, job.strokes[mark]);
    Estimate trial = estimate;
    trial.values[parameter] = proposal.value_or(before);
    if (job.model.moveTo(trial.values)) {
      if (const double loss = lossOf(job, trial, voters); loss < least) {
        least = loss;
        estimate = trial;
      }
    }
    job.model.moveTo(estimate.values);
  }
  return estimate.values[parameter] != before;
}

}  // namespace

Estimate storedEstimate(const Job& job) {
  Estimate estimate = startEstimate(job, false);
  for (std::size_t photo = 0; photo < estimate.poses.size(); ++photo) {
    const SurveyPhoto& given = job.survey->photos[photo];
    if (given.pose && !job.marks_in[photo].empty()) {
      const Eigen::Quaterniond rotation(given.pose->camera_from_world);
      estimate.poses[photo] = Pose{rotation.normalized().matrix(), given.pose->centre};
    }
  }
  return estimate;
}

Estimate blankEstimate(const Job& job, std::uint64_t seed) {
  Estimate estimate = startEstimate(job, true);
  estimate.values = arbitraryValues(job.model, seed);
  return estimate;
}

bool placeMorePhotos(Job& job, Estimate& estimate) {
  const Indices used = usedMarks(job, estimate);
  std::vector<bool> settled = markedParameters(job, used);
  Indices photos = orientWaitingPhotos(job, estimate, settled);
  // If every marked block may turn, the first angle is a gauge freedom: it only says where north
  // is.
  for (Eigen::Index angle = 0; angle < job.model.freeCount() && used.empty() && photos.empty();
       ++angle) {
    if (job.is_angle[angle]) {
      estimate.values[angle] = job.model.stored()[angle];
      job.model.moveTo(estimate.values);
      job.model.linearise();
      settled[angle] = true;
      photos = orientWaitingPhotos(job, estimate, settled);
    }
  }
  if (photos.empty()) {
    return false;
  }
  orientBlocks(job, estimate, settled);
  if (!used.empty() && photos.size() == 1) {
    positionAmongOthers(job, estimate, photos[0], settled);
  } else {
    positionTogether(job, estimate, photos, settled);
  }
  return true;
}

bool replacePhoto(Job& job, Estimate& estimate, std::size_t photo) {
  const Indices& marks = job.marks_in[photo];
  const double before = lossOf(job, estimate, marks) + implausibility(job, estimate, photo);
  Estimate trial = estimate;
  trial.poses[photo].reset();
  const std::vector<bool> settled = markedParameters(job, usedMarks(job, trial));
  for (const std::size_t mark : marks) {
    trial.wrong[mark] = false;
  }
  if (orientPhotos(job, trial, marks).empty()) {
    return false;
  }
  positionAmongOthers(job, trial, photo, settled);
  const bool better = lossOf(job, trial, marks) + implausibility(job, trial, photo) < before;
  if (better) {
    estimate = trial;
  }
  job.model.moveTo(estimate.values);
  job.model.linearise();
  return better;
}

bool revoteParameters(Job& job, Estimate& estimate) {
  std::vector<Indices> voters(job.model.freeCount());
  for (std::size_t mark = 0; mark < job.strokes.size(); ++mark) {
    const Stroke& stroke = job.strokes[mark];
    for (const Slope& slope : job.model.slopes(stroke.line)) {
      if (estimate.poses[stroke.photo] && job.model.shifts(stroke.line, slope)) {
        voters[slope.parameter].push_back(mark);
      }
    }
  }
  bool changed = false;
  for (Eigen::Index parameter = 0; parameter < job.model.freeCount(); ++parameter) {
    changed = revote(job, estimate, parameter, voters[parameter]) || changed;
  }
  job.model.linearise();
  return changed;
}

double lossOf(const Job& job, const Estimate& estimate, const Indices& marks) {
  constexpr double tolerance = 2;  // In sigmas.
  constexpr double hopeless = 10;  // In tolerances.
  double loss = 0;
  for (const std::size_t mark : marks) {
    const double error = errorPx(job, estimate, mark) / (tolerance * job.sigma_px);
    loss += std::log1p(std::pow(std::min(error, hopeless), 2));
  }
  return loss;
}

}  // namespace mullion::survey
