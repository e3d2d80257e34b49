#include "capture/survey/null_space.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

// The null space is found from a covariance. Every unknown gets a vague prior, with a deviation of
// a hundred times the scene; one whose posterior deviation is still large is undetermined. Holding
// a parameter conditions the covariance on it, and its column is the null vector.

namespace mullion::survey {
namespace {

/// In radians or in extents of the scene, as are all deviations in this file.
constexpr double vague_deviation = 100;
/// A length or a camera position with a larger deviation is undetermined.
constexpr double open_deviation = 0.25;
constexpr double open_rotation = radians(3);

/// The size of one radian or extent in each column's own unit.
Eigen::VectorXd unitsOf(const Job& job, const Estimate& estimate, const Information& information) {
  const double extent = job.model.extent();
  Eigen::VectorXd leverage = Eigen::VectorXd::Zero(information.first_pose);
  for (const Stroke& stroke : job.strokes) {
    for (const Slope& slope : job.model.slopes(stroke.line)) {
      double& most = leverage[slope.parameter];
      most = std::max({most, slope.from.norm(), slope.to.norm()});
    }
  }
  Eigen::VectorXd units = Eigen::VectorXd::Ones(information.first_lens);
  units.head(leverage.size()) = (leverage.array() > 0).select(extent / leverage.array(), extent);
  for (std::size_t photo = 0; photo < estimate.poses.size(); ++photo) {
    units.segment<3>(information.poseColumn(photo) + 3).setConstant(extent);
  }
  return units;
}

Eigen::MatrixXd vagueInverse(Eigen::MatrixXd normal) {
  normal.diagonal().array() += 1 / (vague_deviation * vague_deviation);
  return normal.ldlt().solve(Eigen::MatrixXd::Identity(normal.rows(), normal.cols()));
}

class Analysis {
 public:
  Analysis(const Job& job, const Estimate& estimate, const Information& information)
      : job_(&job),
        estimate_(&estimate),
        information_(&information),
        units_(unitsOf(job, estimate, information)),
        step_to_stored_(Eigen::VectorXd::Zero(units_.size())) {
    const Eigen::Index size = units_.size();
    const Eigen::VectorXd scale = units_ / std::max(job.sigma_px, estimate.noise_px);
    normal_ = scale.asDiagonal() *
              (information.normal[0] + information.normal[1]).topLeftCorner(size, size) *
              scale.asDiagonal();
    covariance_ = vagueInverse(normal_);
    null_space_.held.resize(job.model.freeCount());
  }

  NullSpace run() {
    findLoosePhotos(true);
    if (!null_space_.loose_photos.empty()) {
      return null_space_;
    }
    holdScale();
    for (Eigen::Index parameter = 0; parameter < job_->model.freeCount(); ++parameter) {
      if (isOpen(parameter)) {
        const Eigen::VectorXd null_vector = covariance_.col(parameter).cwiseProduct(units_);
        null_space_.open.push_back({parameter, null_vector / null_vector[parameter]});
      }
    }
    holdPlace();
    findLoosePhotos(false);
    // Details such as a standoff are declared last, and are the safest to assume.
    for (Eigen::Index parameter = job_->model.freeCount() - 1; parameter >= 0; --parameter) {
      if (isOpen(parameter)) {
        hold(parameter);
      }
    }
    null_space_.step_to_stored = step_to_stored_.cwiseProduct(units_);
    return null_space_;
  }

 private:
  bool isOpen(Eigen::Index parameter) const {
    return covariance_(parameter, parameter) > open_deviation * open_deviation;
  }

  void hold(Eigen::Index parameter) {
    const Eigen::VectorXd column = covariance_.col(parameter);
    const double change = job_->model.stored()[parameter] - estimate_->values[parameter];
    step_to_stored_ +=
        column / column[parameter] * (change / units_[parameter] - step_to_stored_[parameter]);
    covariance_ -= column * column.transpose() / column[parameter];
    null_space_.held[parameter] = true;
  }

  /// In extents: the distance from a camera to what it shows, or the extent if that is more.
  double reachOf(const Pose& pose, std::size_t photo) const {
    const Segment3& line = job_->model.segment(job_->strokes[job_->marks_in[photo][0]].line);
    return std::max(1.0, offsetTo(line, pose.centre).norm() / job_->model.extent());
  }

  void findLoosePhotos(bool given_parameters) {
    for (std::size_t photo = 0; photo < estimate_->poses.size(); ++photo) {
      const std::optional<Pose>& pose = estimate_->poses[photo];
      if (!pose) {
        continue;
      }
      const Eigen::Index first = information_->poseColumn(photo);
      const Eigen::VectorXd variance =
          given_parameters
              ? Eigen::VectorXd(
                    vagueInverse(normal_.block(first, first, pose_size, pose_size)).diagonal())
              : Eigen::VectorXd(covariance_.diagonal().segment(first, pose_size));
      const bool is_fixed =
          std::sqrt(variance.head<3>().sum()) < open_rotation &&
          std::sqrt(variance.tail<3>().sum()) < open_deviation * reachOf(*pose, photo);
      if (!is_fixed) {
        null_space_.loose_photos.push_back(photo);
      }
    }
  }

  /// The gradient, over all columns, of the log distance from a mark's camera to its line.
  Eigen::VectorXd distanceGradient(const Stroke& stroke) const {
    const Vec3 centre = estimate_->poses[stroke.photo].value_or(Pose{}).centre;
    const Segment3& line = job_->model.segment(stroke.line);
    const Vec3 offset = offsetTo(line, centre);
    const Vec3 outward = offset / offset.squaredNorm();
    const Vec3 run = line.to - line.from;
    const double along = run.dot(centre - line.from) / run.squaredNorm();
    Eigen::VectorXd gradient = Eigen::VectorXd::Zero(units_.size());
    gradient.segment<3>(information_->poseColumn(stroke.photo) + 3) = -outward;
    for (const Slope& slope : job_->model.slopes(stroke.line)) {
      gradient[slope.parameter] = outward.dot(slope.from + along * (slope.to - slope.from));
    }
    return gradient.cwiseProduct(units_);
  }

  /// The scale is undetermined if no distance from a camera to a line is determined. Then the
  /// parameter that determines most of these distances is held, the first among equals.
  void holdScale() {
    const Eigen::Index count = job_->model.freeCount();
    Eigen::ArrayXi settles = Eigen::ArrayXi::Zero(count);
    for (const std::size_t mark : usedMarks(*job_, *estimate_)) {
      const Eigen::VectorXd gradient = distanceGradient(job_->strokes[mark]);
      const Eigen::VectorXd shared = covariance_ * gradient;
      const double excess = gradient.dot(shared) - open_deviation * open_deviation;
      if (excess < 0) {
        return;
      }
      for (Eigen::Index parameter = 0; parameter < count; ++parameter) {
        const double explained = std::pow(shared[parameter], 2) / covariance_(parameter, parameter);
        settles[parameter] += explained > excess ? 1 : 0;
      }
    }
    null_space_.scale_is_open = true;
    Eigen::Index best = 0;
    if (count > 0 && settles.maxCoeff(&best) > 0) {
      hold(best);
      null_space_.scale_parameter = best;
    }
  }

  /// The photo with the most marks on the blocks' own edges.
  std::size_t leadingPhoto() const {
    constexpr int edge_votes = 10;
    std::vector<int> votes(estimate_->poses.size());
    for (const std::size_t mark : usedMarks(*job_, *estimate_)) {
      const bool on_edge = job_->survey->marks[mark].line.inset == Expression();
      votes[job_->strokes[mark].photo] += on_edge ? edge_votes : 1;
    }
    return std::ranges::max_element(votes) - votes.begin();
  }

  /// An unmarked depth moves a front wall and all its cameras together, which changes no residual.
  /// So parameters are held until one camera's position is determined; the others must then be too.
  void holdPlace() {
    const Eigen::Index first = information_->poseColumn(leadingPhoto()) + 3;
    while (true) {
      std::optional<Eigen::Index> best;
      double most = open_deviation * open_deviation / 2;
      for (Eigen::Index parameter = 0; parameter < job_->model.freeCount(); ++parameter) {
        const double explained = covariance_.col(parameter).segment<3>(first).squaredNorm() /
                                 covariance_(parameter, parameter);
        if (isOpen(parameter) && explained > most) {
          most = explained;
          best = parameter;
        }
      }
      if (!best) {
        return;
      }
      hold(*best);
    }
  }

  const Job* job_;
  const Estimate* estimate_;
  const Information* information_;
  Eigen::VectorXd units_;
  Eigen::VectorXd step_to_stored_;
  Eigen::MatrixXd normal_;
  Eigen::MatrixXd covariance_;
  NullSpace null_space_;
};

}  // namespace

NullSpace analyseNullSpace(const Job& job, const Estimate& estimate,
                           const Information& information) {
  return Analysis(job, estimate, information).run();
}

}  // namespace mullion::survey
