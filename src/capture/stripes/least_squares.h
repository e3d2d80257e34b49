#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

namespace mullion::stripes {

/// Appends the residuals at some unknowns, each divided by its standard deviation. Their number
/// must not vary.
using ResidualFunction = std::function<void(const Eigen::VectorXd&, std::vector<double>&)>;

/// Levenberg-Marquardt, by Ceres's TinySolver with finite differences. Returns the sum of squares.
double fitLeastSquares(const ResidualFunction& add_residuals, Eigen::VectorXd& unknowns,
                       int most_steps = 60);

/// The covariance of the unknowns, at a solution.
Eigen::MatrixXd covarianceAt(const ResidualFunction& add_residuals,
                             const Eigen::VectorXd& unknowns);

/// The residual whose square is the Cauchy loss of this one, so that outliers beyond `scale` count
/// little.
double cauchyResidual(double residual, double scale = 2);

}  // namespace mullion::stripes
