#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

namespace mullion::stripes {

/// Adds the misfits of some unknowns, each in units of its own deviation: always the same number.
using ResidualFunction = std::function<void(const Eigen::VectorXd&, std::vector<double>&)>;

/// Changes the unknowns to make the sum of squares least, and gives that sum.
double fitLeastSquares(const ResidualFunction& add_residuals, Eigen::VectorXd& unknowns,
                       int most_steps = 60);

/// Of the unknowns, at a solution.
Eigen::MatrixXd covarianceAt(const ResidualFunction& add_residuals,
                             const Eigen::VectorXd& unknowns);

/// A misfit whose square grows only as a logarithm beyond `scale`, so that outliers count little.
double cauchyResidual(double residual, double scale = 2);

}  // namespace mullion::stripes
