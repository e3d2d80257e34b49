#include "capture/survey/normal_equations.h"

#include <ceres/ceres.h>

#include <Eigen/Cholesky>
#include <cmath>

namespace mullion::survey {
namespace {

using RowMajorMap =
    Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>;

/// The equations are already in a step's unknowns, so a step is taken as a point's first numbers.
class StepManifold : public ceres::Manifold {
 public:
  StepManifold(const ReducedProblem& problem, int point_size)
      : problem_(problem), point_size_(point_size) {}

  int AmbientSize() const override { return point_size_; }
  int TangentSize() const override { return static_cast<int>(problem_.step_size); }

  bool Plus(const double* point, const double* step, double* result) const override {
    Eigen::VectorXd::Map(result, point_size_) = problem_.moved(
        Eigen::VectorXd::Map(point, point_size_), Eigen::VectorXd::Map(step, problem_.step_size));
    return true;
  }

  bool PlusJacobian(const double* /*point*/, double* jacobian) const override {
    RowMajorMap(jacobian, point_size_, problem_.step_size).setIdentity();
    return true;
  }

  // Minimising uses neither.
  bool Minus(const double* /*to*/, const double* /*from*/, double* /*step*/) const override {
    return false;
  }
  bool MinusJacobian(const double* /*point*/, double* /*jacobian*/) const override { return false; }

 private:
  const ReducedProblem& problem_;
  int point_size_;
};

/// The square-root form: residuals and a Jacobian that have the same normal equations. The last
/// residual makes up the cost that no step can remove.
class SquareRootCost : public ceres::CostFunction {
 public:
  SquareRootCost(const ReducedProblem& problem, int point_size) : problem_(problem) {
    set_num_residuals(static_cast<int>(problem.step_size) + 1);
    mutable_parameter_block_sizes()->push_back(point_size);
  }

  bool Evaluate(const double* const* points, double* residuals, double** jacobians) const override {
    const Eigen::Index size = problem_.step_size;
    const auto point = Eigen::VectorXd::Map(points[0], parameter_block_sizes()[0]);
    // Ceres asks for the cost first, and for the Jacobian if it takes the step.
    if (point_.size() == 0 || point_ != point) {
      point_ = point;
      equations_ = problem_.linearise(point_);
      factors_.compute(equations_.normal);
    }
    const Eigen::ArrayXd roots = factors_.vectorD().array().max(0).sqrt();
    const Eigen::VectorXd reduced =
        factors_.matrixL().solve(factors_.transpositionsP() * equations_.gradient);
    auto values = Eigen::VectorXd::Map(residuals, size + 1);
    values.head(size) = (roots > 0).select(reduced.array() / roots, 0);
    values[size] = std::sqrt(std::max(equations_.cost - values.head(size).squaredNorm(), 0.0));
    if (jacobians != nullptr && jacobians[0] != nullptr) {
      const Eigen::MatrixXd lower =
          factors_.transpositionsP().transpose() * Eigen::MatrixXd(factors_.matrixL());
      RowMajorMap(jacobians[0], size + 1, point.size()).setZero().topLeftCorner(size, size) =
          roots.matrix().asDiagonal() * lower.transpose();
    }
    return values.allFinite();
  }

 private:
  const ReducedProblem& problem_;
  mutable Eigen::VectorXd point_;
  mutable NormalEquations equations_;
  mutable Eigen::LDLT<Eigen::MatrixXd> factors_;
};

}  // namespace

Eigen::VectorXd minimise(const ReducedProblem& problem, Eigen::VectorXd start, int most_steps) {
  const auto point_size = static_cast<int>(start.size());
  ceres::Problem whole;
  whole.AddParameterBlock(start.data(), point_size, new StepManifold(problem, point_size));
  whole.AddResidualBlock(new SquareRootCost(problem, point_size), nullptr, start.data());
  // Ceres would print a complaint about a start that is not valid.
  if (double cost = 0; !whole.Evaluate({}, &cost, nullptr, nullptr, nullptr)) {
    return start;
  }

  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
  options.logging_type = ceres::SILENT;
  options.max_num_iterations = most_steps;
  // Priors keep the problem well posed, so it starts as Gauss-Newton.
  options.initial_trust_region_radius = 1e10;
  // A point's numbers have mixed units, so only the cost tells when to stop.
  options.parameter_tolerance = 0;
  options.gradient_tolerance = 0;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &whole, &summary);
  return start;
}

}  // namespace mullion::survey
