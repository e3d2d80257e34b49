#include "capture/stripes/least_squares.h"

#include <ceres/tiny_solver.h>

#include <Eigen/LU>

namespace mullion::stripes {
namespace {

Eigen::VectorXd valuesAt(const ResidualFunction& add_residuals, const Eigen::VectorXd& unknowns) {
  constexpr double hopeless = 1e6;
  std::vector<double> values;
  add_residuals(unknowns, values);
  return Eigen::VectorXd::Map(values.data(), std::ssize(values)).unaryExpr([](double value) {
    return std::isfinite(value) ? value : hopeless;
  });
}

Eigen::MatrixXd jacobianAt(const ResidualFunction& add_residuals, const Eigen::VectorXd& unknowns,
                           const Eigen::VectorXd& values) {
  constexpr double step = 1e-6;
  Eigen::MatrixXd jacobian(values.size(), unknowns.size());
  for (Eigen::Index i = 0; i < unknowns.size(); ++i) {
    Eigen::VectorXd moved = unknowns;
    moved[i] += step;
    jacobian.col(i) = (valuesAt(add_residuals, moved) - values) / step;
  }
  return jacobian;
}

// NOLINTBEGIN(readability-identifier-naming, performance-enum-size): Ceres asks for these.
struct Problem {
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };

  int NumResiduals() const { return rows; }
  int NumParameters() const { return columns; }

  bool operator()(const double* unknowns, double* residuals, double* jacobian) const {
    const Eigen::VectorXd at = Eigen::VectorXd::Map(unknowns, columns);
    const Eigen::VectorXd values = valuesAt(*add_residuals, at);
    Eigen::VectorXd::Map(residuals, rows) = values;
    if (jacobian != nullptr) {
      Eigen::MatrixXd::Map(jacobian, rows, columns) = jacobianAt(*add_residuals, at, values);
    }
    return true;
  }

  const ResidualFunction* add_residuals;
  int rows;
  int columns;
};
// NOLINTEND(readability-identifier-naming, performance-enum-size)

}  // namespace

double fitLeastSquares(const ResidualFunction& add_residuals, Eigen::VectorXd& unknowns,
                       int most_steps) {
  const Problem problem{&add_residuals, static_cast<int>(valuesAt(add_residuals, unknowns).size()),
                        static_cast<int>(unknowns.size())};
  ceres::TinySolver<Problem> solver;
  solver.options.max_num_iterations = most_steps;
  solver.options.function_tolerance = 1e-5;
  solver.options.initial_trust_region_radius = 100;
  solver.Solve(problem, &unknowns);
  return valuesAt(add_residuals, unknowns).squaredNorm();
}

Eigen::MatrixXd covarianceAt(const ResidualFunction& add_residuals,
                             const Eigen::VectorXd& unknowns) {
  const Eigen::MatrixXd jacobian =
      jacobianAt(add_residuals, unknowns, valuesAt(add_residuals, unknowns));
  Eigen::MatrixXd information = jacobian.transpose() * jacobian;
  information.diagonal().array() += 1e-9;
  return information.inverse();
}

double cauchyResidual(double residual, double scale) {
  return std::copysign(scale * std::sqrt(std::log1p(std::pow(residual / scale, 2))), residual);
}

}  // namespace mullion::stripes
