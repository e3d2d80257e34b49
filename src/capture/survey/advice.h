#pragma once

#include "capture/survey/attempt.h"

namespace mullion::survey {

/// The unknowns that an attempt leaves undetermined, and the marks that would determine them. The
/// job's model must be at the attempt's values. `covariance` is over all the information's columns,
/// or empty if no photo has a pose.
std::vector<Gap> findGaps(const Job& job, const Attempt& attempt,
                          const Eigen::MatrixXd& covariance);

}  // namespace mullion::survey
