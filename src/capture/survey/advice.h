#pragma once

#include "capture/survey/attempt.h"

namespace mullion::survey {

/// What an attempt leaves open, and the marks that would settle it. The job's model stands at the
/// attempt's values; `covariance` is of all its columns, or empty if no photo has a pose.
std::vector<Gap> findGaps(const Job& job, const Attempt& attempt,
                          const Eigen::MatrixXd& covariance);

}  // namespace mullion::survey
