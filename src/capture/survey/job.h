#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "capture/survey/line_model.h"
#include "capture/survey/survey.h"

namespace mullion::survey {

using Indices = std::vector<std::size_t>;

/// A mark, with its photo, lens and model line resolved to indices.
struct Stroke {
  std::size_t photo = 0;
  std::size_t lens = 0;
  /// An index among the model's distinct lines.
  std::size_t line = 0;
  Segment2 pixels;
  double slack_px = 0;
};

/// One call of the solver: checked input, and the model that all its steps share.
struct Job {
  const Survey* survey = nullptr;
  const Progress* progress = nullptr;
  std::vector<Stroke> strokes;
  /// The marks of each photo.
  std::vector<Indices> marks_in;
  LineModel model;
  /// For each free parameter, whether it turns a block.
  std::vector<bool> is_angle;
  /// The standard deviation of a careful mark, from the photos' size. Thresholds "in sigmas" are
  /// multiples of it.
  double sigma_px = 1;
  /// The progress that was last reported.
  double fraction_done = 0;
};

/// Throws Error, naming the mark, photo or lens, on input that makes no sense.
Job prepareJob(const Survey& survey, const Progress& progress);

/// Reports one more step of a job whose length is not known. Throws Error if cancelled.
void advance(Job& job);

struct LensEstimate {
  Lens lens;
  /// The prior on the focal length, which decides where the marks do not.
  double expected_focal_px = 0;
  bool hinted = false;
  /// The lens has been estimated, from marks or by an earlier solve.
  bool known = false;
  bool free_k2 = false;
  bool free_principal = false;
};

/// The unknowns, at any stage of solving.
struct Estimate {
  std::vector<LensEstimate> lenses;
  std::vector<std::optional<Pose>> poses;
  /// The values of the free parameters.
  Eigen::VectorXd values;
  /// Free parameters that the marks leave open, and that therefore do not move.
  std::vector<bool> held;
  /// For each mark, whether it is an outlier.
  std::vector<bool> wrong;
  /// The estimated deviation of a mark, which weighs the marks against the lens priors.
  double noise_px = 1;
};

/// The marks that count: in a photo with a pose, and not wrong.
Indices usedMarks(const Job& job, const Estimate& estimate);

/// Which free parameters move the line of one of `marks`.
std::vector<bool> markedParameters(const Job& job, const Indices& marks);

inline double longSide(const Lens& lens) {
  return std::max(lens.width, lens.height);
}

}  // namespace mullion::survey
