#include "capture/survey/rival.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "capture/survey/residual.h"

namespace mullion::survey {
namespace {

using PoseMatrix = Eigen::Matrix<double, pose_size, pose_size>;

/// In multiples of the noise: the error of an inlier, and that of a mark so far off that it implies
/// another pose.
constexpr double fitting = 6;
constexpr double far_off = 30;

/// Whether other photos fix the mark's line. If not, the line follows the camera, and the mark does
/// not constrain the pose.
bool isAnchored(const Residual& residual, const std::vector<bool>& marked_elsewhere) {
  return std::ranges::all_of(residual.by_parameter,
                             [&](const auto& term) { return marked_elsewhere[term.first]; });
}

/// The error that adding a mark would leave, in that mark and in the marks that gave `normal`.
double errorOnceAdded(const PoseMatrix& normal, const Residual& added) {
  constexpr double ridge = 1e-9;
  const PoseMatrix damped = normal + ridge * normal.trace() * PoseMatrix::Identity();
  const Eigen::Matrix2d give =
      Eigen::Matrix2d::Identity() + added.by_pose * damped.ldlt().solve(added.by_pose.transpose());
  return std::sqrt(added.value.dot(give.inverse() * added.value));
}

}  // namespace

bool hasRivalPose(const Job& job, const Estimate& estimate, std::size_t photo) {
  Indices elsewhere = usedMarks(job, estimate);
  std::erase_if(elsewhere, [&](std::size_t mark) { return job.strokes[mark].photo == photo; });
  const std::vector<bool> marked_elsewhere = markedParameters(job, elsewhere);
  std::vector<PoseMatrix> kept;
  std::vector<Residual> outvoted;
  PoseMatrix normal = PoseMatrix::Zero();
  for (const std::size_t mark : job.marks_in[photo]) {
    const Stroke& stroke = job.strokes[mark];
    const std::optional<Residual> residual =
        residualOf(stroke, cameraOf(stroke, estimate).value_or(Camera{}), job.model);
    if (!residual || !isAnchored(*residual, marked_elsewhere)) {
      continue;
    }
    if (!estimate.wrong[mark]) {
      normal += kept.emplace_back(residual->by_pose.transpose() * residual->by_pose);
    } else {
      outvoted.push_back(*residual);
    }
  }
  return std::ranges::any_of(outvoted, [&](const Residual& rival) {
    return errorOnceAdded(normal, rival) > far_off * estimate.noise_px &&
           std::ranges::any_of(kept, [&](const PoseMatrix& own) {
             return errorOnceAdded(normal - own, rival) < fitting * estimate.noise_px;
           });
  });
}

}  // namespace mullion::survey
