#pragma once

#include <optional>

#include "core/massing/model_line.h"

// `covariance` is that of the report which came with the solved `massing`. These functions throw
// Error if it has another size, or a name is unknown.

namespace mullion::survey {

struct Measurement {
  double value = 0;
  /// One standard deviation. Nothing if the value depends on a parameter that the survey left open.
  std::optional<double> deviation;
};

Measurement measure(const Expression& expression, const Massing& massing,
                    const Eigen::MatrixXd& covariance);

Measurement measureLength(const ModelLine& line, const Massing& massing,
                          const Eigen::MatrixXd& covariance);

/// The shortest distance between two lines, taken as infinite.
Measurement measureBetween(const ModelLine& first, const ModelLine& second, const Massing& massing,
                           const Eigen::MatrixXd& covariance);

}  // namespace mullion::survey
