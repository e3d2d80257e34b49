#pragma once

#include "scenes.h"

namespace mullion::test {

/// How solves of many scenes compare with their truth. A dimension is a block's size.
struct Score {
  int scenes = 0;
  /// Scenes in which every photo has its pose, to a degree and 2 % of its distance.
  int converged = 0;
  double worst_dimension_error = 0;
  int parameters = 0;
  int within_two_deviations = 0;
  int wrong_marks = 0;
  int wrong_marks_named = 0;
  int good_marks = 0;
  int good_marks_named = 0;

  void add(const Scene& scene, const survey::SurveyResult& result);
  double coverage() const { return 1.0 * within_two_deviations / parameters; }
};

/// Solves the scenes of seeds 0 to `count` - 1 from scratch.
Score scoreScenes(int count, const SceneOptions& options);

double degreesBetween(const Pose& first, const Pose& second);

/// Throws Error, with the first gap, if nothing was solved.
survey::Survey solved(const survey::SurveyResult& result);

}  // namespace mullion::test
