#include "capture/survey/adjust.h"

#include <ceres/cost_function.h>
#include <ceres/evaluation_callback.h>
#include <ceres/loss_function.h>
#include <ceres/ordered_groups.h>
#include <ceres/problem.h>
#include <ceres/sized_cost_function.h>
#include <ceres/solver.h>
#include <glog/logging.h>

#include <algorithm>
#include <limits>
#include <map>
#include <memory>
#include <mutex>

#include "capture/survey/residual.h"

namespace mullion::survey {
namespace {

using PoseTerms = Eigen::Matrix<double, pose_size, 1>;
template <int Rows, int Columns>
using Jacobian = Eigen::Map<Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>>;

Pose withPoseTerms(const Pose& start, const PoseTerms& terms) {
  const Vec3 rotation_vector = terms.head<3>();
  return {Eigen::AngleAxisd(rotation_vector.norm(), rotation_vector.normalized()) *
              start.camera_from_world,
          start.centre + terms.tail<3>()};
}

/// The parameter blocks that Ceres moves. The callback places the model once for each evaluation.
class Unknowns final : public ceres::EvaluationCallback {
 public:
  Unknowns(LineModel& model, const Estimate& start, bool directions_only)
      : model_(&model),
        start_(&start),
        directions_only_(directions_only),
        poses_(start.poses.size(), PoseTerms::Zero()),
        values_(Eigen::VectorXd::Zero(model.freeCount() + 1)) {  // A block may not be empty.
    values_.head(model.freeCount()) = start.values;
  }

  void PrepareForEvaluation(bool evaluate_jacobians, bool /*new_evaluation_point*/) override {
    placed_ = model_->moveTo(values_.head(model_->freeCount()));
    if (placed_ && evaluate_jacobians) {
      model_->linearise();
    }
  }

  double* pose(std::size_t photo) { return poses_[photo].data(); }
  double* lens(std::size_t index) {
    return lenses_.try_emplace(index, termsOf(start_->lenses[index].lens)).first->second.data();
  }
  Eigen::VectorXd& values() { return values_; }
  const std::map<std::size_t, LensTerms>& lenses() const { return lenses_; }
  bool held(Eigen::Index parameter) const { return start_->held[parameter]; }

  LensTerms freeTermsOf(std::size_t index) const {
    const LensEstimate& estimate = start_->lenses[index];
    return directions_only_ && estimate.known ? LensTerms::Zero() : freeTerms(estimate);
  }

  std::optional<Residual> residual(const Stroke& stroke, const PoseTerms& pose_terms,
                                   const LensTerms& lens_terms) const {
    const std::optional<Camera> start = cameraOf(stroke, *start_);
    if (!placed_ || !start) {
      return std::nullopt;
    }
    const Camera camera{withTerms(start->lens, lens_terms), withPoseTerms(start->pose, pose_terms)};
    return directions_only_ ? directionResidualOf(stroke, camera, *model_)
                            : residualOf(stroke, camera, *model_);
  }

  Estimate result() const {
    Estimate estimate = *start_;
    for (std::size_t photo = 0; photo < poses_.size(); ++photo) {
      if (std::optional<Pose>& moved = estimate.poses[photo]) {
        moved = withPoseTerms(*moved, poses_[photo]);
      }
    }
    for (const auto& [index, terms] : lenses_) {
      estimate.lenses[index].lens = withTerms(estimate.lenses[index].lens, terms);
    }
    estimate.values = values_.head(model_->freeCount());
    return estimate;
  }

 private:
  LineModel* model_;
  const Estimate* start_;
  bool directions_only_;
  bool placed_ = true;
  std::vector<PoseTerms> poses_;
  std::map<std::size_t, LensTerms> lenses_;
  Eigen::VectorXd values_;
};

/// A held unknown has a zero derivative, so the damping keeps it still.
class MarkCost final : public ceres::CostFunction {
 public:
  MarkCost(const Stroke& stroke, Unknowns& unknowns) : stroke_(&stroke), unknowns_(&unknowns) {
    set_num_residuals(2);
    *mutable_parameter_block_sizes() = {pose_size, lens_size,
                                        static_cast<int>(unknowns.values().size())};
  }

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const PoseTerms pose(blocks[0]);
    const std::optional<Residual> residual =
        unknowns_->residual(*stroke_, pose, LensTerms(blocks[1]));
    if (!residual) {
      return false;
    }
    std::copy_n(residual->value.data(), 2, residuals);
    if (jacobians == nullptr) {
      return true;
    }
    Jacobian<2, pose_size> by_pose(jacobians[0]);
    by_pose = residual->by_pose;
    // The series of a rotation's left Jacobian; cutting it short moves no minimum.
    const Mat3 skew = crossMatrix(pose.head<3>());
    by_pose.leftCols<3>() *= Mat3::Identity() + skew / 2 + skew * skew / 6;
    Jacobian<2, lens_size> by_lens(jacobians[1]);
    by_lens = residual->by_lens * unknowns_->freeTermsOf(stroke_->lens).asDiagonal();
    Jacobian<2, Eigen::Dynamic> by_values(jacobians[2], 2, parameter_block_sizes()[2]);
    by_values.setZero();
    for (const auto& [parameter, derivative] : residual->by_parameter) {
      if (!unknowns_->held(parameter)) {
        by_values.col(parameter) = derivative;
      }
    }
    return true;
  }

 private:
  const Stroke* stroke_;
  const Unknowns* unknowns_;
};

class LensCost final : public ceres::SizedCostFunction<lens_size, lens_size> {
 public:
  LensCost(const LensEstimate& lens, LensTerms weights)
      : lens_(&lens), weights_(std::move(weights)) {}

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const LensPrior prior = priorOf(*lens_, LensTerms(blocks[0]));
    const LensTerms weighted = prior.value.cwiseProduct(weights_);
    std::copy_n(weighted.data(), lens_size, residuals);
    if (jacobians != nullptr) {
      Jacobian<lens_size, lens_size> by_lens(jacobians[0]);
      by_lens = prior.slope.cwiseProduct(weights_).asDiagonal();
    }
    return true;
  }

 private:
  const LensEstimate* lens_;
  LensTerms weights_;
};

ceres::Solver::Options solverOptions(const AdjustOptions& options) {
  // Ceres warns of every refused step through glog, whatever its own logging is set to.
  static std::once_flag silenced;
  std::call_once(silenced, [] { FLAGS_minloglevel = google::GLOG_FATAL; });
  ceres::Solver::Options solver;
  solver.logging_type = ceres::SILENT;
  solver.linear_solver_type = ceres::DENSE_SCHUR;
  solver.linear_solver_ordering = std::make_shared<ceres::ParameterBlockOrdering>();
  solver.max_num_iterations = 50;
  solver.function_tolerance = options.least_gain;
  // Some damping always remains, so that unknowns in the null space do not drift.
  solver.initial_trust_region_radius = 1e6;
  solver.max_trust_region_radius = 1e8;
  return solver;
}

}  // namespace

double adjust(Job& job, Estimate& estimate, const Indices& marks, const AdjustOptions& options) {
  advance(job);
  Unknowns unknowns(job.model, estimate, options.directions_only);
  unknowns.PrepareForEvaluation(true, true);
  ceres::CauchyLoss loss(options.tolerance_px);
  ceres::Problem::Options problem_options;
  problem_options.evaluation_callback = &unknowns;
  problem_options.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ceres::Problem problem(problem_options);
  const ceres::Solver::Options solver = solverOptions(options);
  // Ceres orders a group's blocks by address, so the poses lie in one array and every other
  // block has a group to itself: the result is then the same in every run.
  ceres::ParameterBlockOrdering& order = *solver.linear_solver_ordering;
  for (const std::size_t mark : marks) {
    const Stroke& stroke = job.strokes[mark];
    if (unknowns.residual(stroke, PoseTerms::Zero(), termsOf(estimate.lenses[stroke.lens].lens))) {
      problem.AddResidualBlock(std::make_unique<MarkCost>(stroke, unknowns).release(), &loss,
                               unknowns.pose(stroke.photo), unknowns.lens(stroke.lens),
                               unknowns.values().data());
      order.AddElementToGroup(unknowns.pose(stroke.photo), 0);
    }
  }
  if (problem.NumResidualBlocks() == 0) {
    return std::numeric_limits<double>::infinity();
  }
  order.AddElementToGroup(unknowns.values().data(), 1);
  for (const auto& [lens, terms] : unknowns.lenses()) {
    const LensTerms weights = estimate.noise_px * unknowns.freeTermsOf(lens);
    problem.AddResidualBlock(std::make_unique<LensCost>(estimate.lenses[lens], weights).release(),
                             nullptr, unknowns.lens(lens));
    order.AddElementToGroup(unknowns.lens(lens), 2 + static_cast<int>(lens));
  }
  ceres::Solver::Summary summary;
  ceres::Solve(solver, &problem, &summary);
  if (summary.IsSolutionUsable()) {
    estimate = unknowns.result();
  }
  job.model.moveTo(estimate.values);
  job.model.linearise();
  return summary.IsSolutionUsable() ? 2 * summary.final_cost
                                    : std::numeric_limits<double>::infinity();
}

}  // namespace mullion::survey
