#pragma once

#include "capture/survey/information.h"

namespace mullion::survey {

/// A parameter that the marks leave undetermined.
struct OpenParameter {
  Eigen::Index parameter = 0;
  /// A step over all the information's columns that moves the parameter by one and changes no
  /// residual.
  Eigen::VectorXd null_vector;
};

/// The directions in which the used marks do not constrain the unknowns, with the lenses held.
struct NullSpace {
  /// Photos whose pose the marks do not determine. If there are any, the other fields are not
  /// valid.
  Indices loose_photos;
  /// No known length is marked.
  bool scale_is_open = false;
  /// The parameter that is held to set the scale instead.
  std::optional<Eigen::Index> scale_parameter;
  std::vector<OpenParameter> open;
  /// For each free parameter, whether to hold it: the fewest whose values determine the rest.
  std::vector<bool> held;
  /// A step within the null space that takes the held parameters to their stored values.
  Eigen::VectorXd step_to_stored;
};

NullSpace analyseNullSpace(const Job& job, const Estimate& estimate,
                           const Information& information);

}  // namespace mullion::survey
