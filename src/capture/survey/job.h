#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "capture/survey/line_model.h"
#include "capture/survey/survey.h"

namespace mullion::survey {

using Indices = std::vector<std::size_t>;

/// A mark, ready for arithmetic.
struct Stroke {
  std::size_t photo = 0;
  std::size_t lens = 0;
  /// Among the model's distinct lines.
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
  /// The error to expect of a careful mark, by the photos' size. Thresholds are multiples of it.
  double sigma_px = 1;
  /// What was last reported.
  double fraction_done = 0;
};

/// Throws Error, naming the mark, photo or lens, on input that makes no sense.
Job prepareJob(const Survey& survey, const Progress& progress);

/// Reports one more step of a job whose length is not known. Throws Error if cancelled.
void advance(Job& job);

struct LensEstimate {
  Lens lens;
  /// The focal length to assume where the marks do not tell.
  double expected_focal_px = 0;
  bool hinted = false;
  /// It has a value from marks or from an earlier solve.
  bool known = false;
  bool free_k2 = false;
  bool free_principal = false;
};

/// The unknowns, at any stage of solving.
struct Estimate {
  std::vector<LensEstimate> lenses;
  std::vector<std::optional<Pose>> poses;
  /// Of the free parameters.
  Eigen::VectorXd values;
  /// Free parameters that the marks leave open, and that therefore do not move.
  std::vector<bool> held;
  /// For each mark.
  std::vector<bool> wrong;
  /// The typical error of a mark, which weighs the marks against what is assumed of lenses.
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
