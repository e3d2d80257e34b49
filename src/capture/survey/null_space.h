#pragma once

#include "capture/survey/information.h"

namespace mullion::survey {

/// A parameter that the marks leave open.
struct OpenParameter {
  Eigen::Index parameter = 0;
  /// A change of all the information's columns that moves it by one, and no mark notices.
  Eigen::VectorXd null_vector;
};

/// What the used marks leave open, given the lenses.
struct NullSpace {
  /// Photos whose pose they do not fix. If there are any, the rest means nothing.
  Indices loose_photos;
  /// No known length is marked.
  bool scale_is_open = false;
  /// The parameter that is held to set the scale instead.
  std::optional<Eigen::Index> scale_parameter;
  std::vector<OpenParameter> open;
  /// The fewest parameters whose values settle the rest.
  std::vector<bool> held;
  /// A change of all columns that takes those to their stored values, and no mark notices.
  Eigen::VectorXd step_to_stored;
};

NullSpace analyseNullSpace(const Job& job, const Estimate& estimate,
                           const Information& information);

}  // namespace mullion::survey
