#pragma once

#include <Eigen/Core>
#include <functional>

namespace mullion::survey {

/// A least-squares problem, linearised at one point: JᵀWJ, JᵀWr, and the sum of the residuals'
/// losses.
struct NormalEquations {
  Eigen::MatrixXd normal;
  Eigen::VectorXd gradient;
  /// Infinite where the point is not valid.
  double cost = 0;
};

/// A problem that forms its own normal equations, as one does that eliminates some of its unknowns.
struct ReducedProblem {
  /// The unknowns of a step. A point has at least as many numbers.
  Eigen::Index step_size = 0;
  std::function<NormalEquations(const Eigen::VectorXd& point)> linearise;
  std::function<Eigen::VectorXd(const Eigen::VectorXd& point, const Eigen::VectorXd& step)> moved;
};

/// By Ceres' Levenberg-Marquardt. It returns `start` if no step lowers the cost.
Eigen::VectorXd minimise(const ReducedProblem& problem, Eigen::VectorXd start, int most_steps);

}  // namespace mullion::survey
