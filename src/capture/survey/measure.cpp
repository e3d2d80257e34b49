#include "capture/survey/measure.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "capture/survey/line_model.h"
#include "core/base/error.h"

namespace mullion::survey {
namespace {

Measurement propagate(const std::function<double(const NamedValues&)>& quantity,
                      const Massing& massing, const Eigen::MatrixXd& covariance) {
  constexpr double relative_step = 1e-6;
  constexpr double least_derivative = 1e-6;  // Below it, a difference is rounding.
  const Eigen::Index count = std::ssize(massing.parameters);
  if (covariance.rows() != count || covariance.cols() != count) {
    fail("the massing's parameters have changed since the survey; solve it again");
  }
  const double value = quantity(parameterValues(massing.parameters));
  Eigen::VectorXd gradient = Eigen::VectorXd::Zero(count);
  std::vector<Parameter> nudged = massing.parameters;
  for (Eigen::Index index = 0; index < count; ++index) {
    const Parameter& parameter = massing.parameters[index];
    if (!parameter.free || parameter.formula) {
      continue;
    }
    const double step = relative_step * std::max(1.0, std::abs(parameter.value));
    nudged[index].value += step;
    gradient[index] = (quantity(parameterValues(nudged)) - value) / step;
    nudged[index].value = parameter.value;
    if (!parameter.deviation && std::abs(gradient[index]) > least_derivative) {
      return {.value = value};
    }
  }
  return {value, std::sqrt(std::max(0.0, gradient.dot(covariance * gradient)))};
}

double distanceBetween(const Segment3& first, const Segment3& second) {
  constexpr double parallel_sine = 1e-4;
  const Vec3 across = directionOf(first).cross(directionOf(second));
  const Vec3 offset = offsetTo(first, (second.from + second.to) / 2);
  return across.norm() < parallel_sine ? offset.norm() : std::abs(offset.dot(across.normalized()));
}

}  // namespace

Measurement measure(const Expression& expression, const Massing& massing,
                    const Eigen::MatrixXd& covariance) {
  return propagate([&](const NamedValues& values) { return expression.evaluate(values); }, massing,
                   covariance);
}

Measurement measureLength(const ModelLine& line, const Massing& massing,
                          const Eigen::MatrixXd& covariance) {
  const auto length = [&](const NamedValues& values) {
    const Segment3 segment = locate(line, placeBlocks(massing.blocks, values), values);
    return (segment.to - segment.from).norm();
  };
  return propagate(length, massing, covariance);
}

Measurement measureBetween(const ModelLine& first, const ModelLine& second, const Massing& massing,
                           const Eigen::MatrixXd& covariance) {
  const auto distance = [&](const NamedValues& values) {
    const std::vector<Solid> solids = placeBlocks(massing.blocks, values);
    return distanceBetween(locate(first, solids, values), locate(second, solids, values));
  };
  return propagate(distance, massing, covariance);
}

}  // namespace mullion::survey
