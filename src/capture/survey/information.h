#pragma once

#include <array>

#include "capture/survey/residual.h"

namespace mullion::survey {

/// The information matrix of the used marks: the normal equations at an estimate. The columns are
/// the free parameters, then the poses, then the lenses.
struct Information {
  Eigen::Index first_pose = 0;
  Eigen::Index first_lens = 0;
  /// J'J of the marks' offsets, and of their tilts, kept apart because their variances differ.
  std::array<Eigen::MatrixXd, 2> normal;
  Vec2 squares = Vec2::Zero();
  Eigen::VectorXd gradient;
  double mark_count = 0;

  Eigen::Index poseColumn(std::size_t photo) const {
    return first_pose + pose_size * static_cast<Eigen::Index>(photo);
  }
  Eigen::Index lensColumn(std::size_t lens) const {
    return first_lens + lens_size * static_cast<Eigen::Index>(lens);
  }
};

/// `tolerance_px` is the one that the estimate was adjusted with.
Information gatherInformation(const Job& job, const Estimate& estimate, double tolerance_px);

/// Frees k2 or the principal point of each lens where a score test says that the fit would gain
/// significantly. False if nothing was freed.
bool freeLensTerms(const Information& information, Estimate& estimate);

/// The covariance of all columns; zero for those that are held. The marks' variance is estimated
/// from their residuals.
Eigen::MatrixXd covarianceOf(const Job& job, const Information& information,
                             const Estimate& estimate);

}  // namespace mullion::survey
