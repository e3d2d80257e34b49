#include "capture/survey/information.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace mullion::survey {
namespace {

using Columns = std::vector<Eigen::Index>;

/// The chi-squared gain, in variances of a mark, that freeing a term needs: chance gives as much
/// once in a thousand.
constexpr double k2_gain = 11;
constexpr double principal_gain = 14;
/// The gain must also be this fraction of the total cost. A free principal point absorbs errors of
/// the model too, and rotates every camera in doing so.
constexpr double k2_share = 0.02;
constexpr double principal_share = 0.25;

/// The columns that the adjustment moves.
Columns movingColumns(const Information& information, const Estimate& estimate) {
  Columns columns;
  for (Eigen::Index column = 0; column < information.gradient.size(); ++column) {
    bool moves = information.normal[0](column, column) + information.normal[1](column, column) > 0;
    if (column < information.first_pose) {
      moves = moves && !estimate.held[column];
    } else if (const Eigen::Index term = column - information.first_lens; term >= 0) {
      moves = moves && freeTerms(estimate.lenses[term / lens_size])[term % lens_size] > 0;
    }
    if (moves) {
      columns.push_back(column);
    }
  }
  return columns;
}

/// The diagonal that the lens priors add to the normal equations.
Eigen::VectorXd priorDiagonal(const Information& information, const Estimate& estimate) {
  Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(information.gradient.size());
  for (std::size_t lens = 0; lens < estimate.lenses.size(); ++lens) {
    const LensEstimate& entry = estimate.lenses[lens];
    diagonal.segment<lens_size>(information.lensColumn(lens)) =
        (estimate.noise_px * priorOf(entry, termsOf(entry.lens)).slope).cwiseAbs2();
  }
  return diagonal;
}

Eigen::MatrixXd wholeNormal(const Information& information, const Estimate& estimate) {
  constexpr double ridge = 1e-12;
  Eigen::MatrixXd normal = information.normal[0] + information.normal[1];
  normal.diagonal() = (1 + ridge) * normal.diagonal() + priorDiagonal(information, estimate);
  return normal;
}

}  // namespace

Information gatherInformation(const Job& job, const Estimate& estimate, double tolerance_px) {
  Information information;
  information.first_pose = job.model.freeCount();
  information.first_lens = information.poseColumn(estimate.poses.size());
  const Eigen::Index size = information.lensColumn(estimate.lenses.size());
  information.normal.fill(Eigen::MatrixXd::Zero(size, size));
  information.gradient = Eigen::VectorXd::Zero(size);
  for (const std::size_t mark : usedMarks(job, estimate)) {
    const Stroke& stroke = job.strokes[mark];
    std::optional<Residual> residual =
        residualOf(stroke, cameraOf(stroke, estimate).value_or(Camera{}), job.model);
    if (!residual) {
      continue;
    }
    std::vector<std::pair<Eigen::Index, Vec2>> terms = std::move(residual->by_parameter);
    for (int term = 0; term < pose_size; ++term) {
      terms.emplace_back(information.poseColumn(stroke.photo) + term, residual->by_pose.col(term));
    }
    for (int term = 0; term < lens_size; ++term) {
      terms.emplace_back(information.lensColumn(stroke.lens) + term, residual->by_lens.col(term));
    }
    const double weight = 1 / (1 + (residual->value / tolerance_px).squaredNorm());
    for (const auto& [column, first] : terms) {
      information.gradient[column] += weight * first.dot(residual->value);
      for (const auto& [row, second] : terms) {
        information.normal[0](row, column) += weight * first[0] * second[0];
        information.normal[1](row, column) += weight * first[1] * second[1];
      }
    }
    information.squares += weight * residual->value.cwiseAbs2();
    information.mark_count += 1;
  }
  return information;
}

bool freeLensTerms(const Information& information, Estimate& estimate) {
  const Columns moving = movingColumns(information, estimate);
  const Eigen::MatrixXd normal = wholeNormal(information, estimate);
  const Eigen::LDLT<Eigen::MatrixXd> factors(normal(moving, moving));
  // The score test: what one Gauss-Newton step with these columns freed would gain.
  const auto gain_of = [&](const Columns& extra) {
    const Eigen::MatrixXd coupling = normal(moving, extra);
    const Eigen::MatrixXd own =
        normal(extra, extra) - coupling.transpose() * factors.solve(coupling);
    const Eigen::VectorXd gradient = information.gradient(extra);
    return gradient.dot(own.ldlt().solve(gradient));
  };
  const double variance = estimate.noise_px * estimate.noise_px;
  const double residual = information.squares.sum();
  bool freed = false;
  for (std::size_t lens = 0; lens < estimate.lenses.size(); ++lens) {
    LensEstimate& entry = estimate.lenses[lens];
    const Eigen::Index first = information.lensColumn(lens);
    const double by_k2 = entry.free_k2 ? 0 : gain_of({first + k2_term});
    const double by_principal =
        entry.free_principal ? 0 : gain_of({first + principal_term, first + principal_term + 1});
    if (by_principal > std::max({principal_gain * variance, principal_share * residual, by_k2})) {
      entry.free_principal = true;
      freed = true;
    } else if (by_k2 > std::max(k2_gain * variance, k2_share * residual)) {
      entry.free_k2 = true;
      freed = true;
    }
  }
  return freed;
}

Eigen::MatrixXd covarianceOf(const Job& job, const Information& information,
                             const Estimate& estimate) {
  const Columns moving = movingColumns(information, estimate);
  const Eigen::MatrixXd normal = wholeNormal(information, estimate)(moving, moving);
  const Eigen::MatrixXd inverse =
      normal.ldlt().solve(Eigen::MatrixXd::Identity(normal.rows(), normal.cols()));
  const Eigen::VectorXd prior = priorDiagonal(information, estimate)(moving);
  Eigen::MatrixXd spread = (estimate.noise_px * estimate.noise_px * prior).asDiagonal();
  // One pseudo-observation, a sigma off at each end, keeps an exact fit from claiming zero
  // variance.
  const Vec2 imagined = job.sigma_px * job.sigma_px * Vec2(1.0 / 2, 1.0 / 6);
  for (int kind = 0; kind < 2; ++kind) {
    const Eigen::MatrixXd part = information.normal.at(kind)(moving, moving);
    const double spare = std::max(0.0, information.mark_count - inverse.cwiseProduct(part).sum());
    spread += (information.squares[kind] + imagined[kind]) / (spare + 1) * part;
  }
  const Eigen::MatrixXd product = inverse * spread * inverse;
  const Eigen::Index size = information.gradient.size();
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(size, size);
  covariance(moving, moving) = (product + product.transpose()) / 2;
  return covariance;
}

}  // namespace mullion::survey
