#include "capture/sfm/bundle.h"

#include <ceres/evaluation_callback.h>
#include <ceres/loss_function.h>
#include <ceres/ordered_groups.h>
#include <ceres/problem.h>
#include <ceres/sized_cost_function.h>
#include <ceres/solver.h>
#include <glog/logging.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>

#include "core/base/jobs.h"

namespace mullion::sfm {
namespace {

/// A parameter block. For a pose: a rotation vector about the camera's own axes, and a translation.
/// For a lens: changes to the focal length's logarithm, k1, k2 and the principal point in focal
/// lengths, and one spare, as Ceres is quicker where all such blocks have one size.
using Terms = Eigen::Matrix<double, 6, 1>;
template <int Rows, int Columns>
using Jacobian = Eigen::Map<Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>>;

/// The derivative of a pixel by the point in the camera's frame.
Eigen::Matrix<double, 2, 3> projectionJacobian(const Lens& lens, const Vec3& ahead) {
  const Vec2 ray = ahead.hnormalized();
  const double radius2 = ray.squaredNorm();
  const Eigen::Matrix2d by_ray =
      (1 + radius2 * (lens.k1 + radius2 * lens.k2)) * Eigen::Matrix2d::Identity() +
      (2 * lens.k1 + 4 * lens.k2 * radius2) * ray * ray.transpose();
  Eigen::Matrix<double, 2, 3> slope;
  slope << by_ray, -by_ray * ray;
  return slope * (lens.focal_px / ahead.z());
}

/// The parameter blocks that Ceres moves. The callback places each camera once for each evaluation.
struct Unknowns final : ceres::EvaluationCallback {
  Unknowns(const Reconstruction& from, FreeIntrinsics free_intrinsics)
      : start(&from),
        terms(from.views.size() + from.lenses.size(), Terms::Zero()),
        poses(from.views.size()),
        rotation_jacobians(from.views.size()),
        lenses(from.lenses.size()) {
    free_terms.head(free_intrinsics == FreeIntrinsics::all ? 5 : 2).setOnes();
    PrepareForEvaluation(true, true);
  }

  void PrepareForEvaluation(bool /*jacobians*/, bool /*new_point*/) override {
    for (std::size_t view = 0; view < poses.size(); ++view) {
      if (const std::optional<Pose>& pose = start->views[view].pose) {
        const Vec3 rotation_vector = terms[view].head<3>();
        poses[view] = {Eigen::AngleAxisd(rotation_vector.norm(), rotation_vector.normalized()) *
                           pose->camera_from_world,
                       pose->centre + terms[view].tail<3>()};
        rotation_jacobians[view] = Mat3::Identity() + crossMatrix(rotation_vector) / 2;
      }
    }
    for (std::size_t index = 0; index < lenses.size(); ++index) {
      const Terms& change = terms[poses.size() + index];
      Lens& lens = lenses[index] = start->lenses[index].lens;
      lens.principal_px += lens.focal_px * change.segment<2>(3);
      lens.focal_px *= std::exp(change[0]);
      lens.k1 += change[1];
      lens.k2 += change[2];
    }
  }

  double* lensTerms(std::size_t lens) { return terms[poses.size() + lens].data(); }

  const Reconstruction* start;
  /// In one array, as Ceres orders blocks by address: the result is then the same in every run.
  std::vector<Terms> terms;
  std::vector<Pose> poses;
  std::vector<Mat3> rotation_jacobians;
  std::vector<Lens> lenses;
  Terms free_terms = Terms::Zero();
};

class ObservationCost final : public ceres::SizedCostFunction<2, 3, 6, 6> {
 public:
  ObservationCost(const Observation& observation, const Unknowns& unknowns)
      : observation_(&observation), unknowns_(&unknowns) {}

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const std::size_t lens_index = unknowns_->start->views[observation_->view].lens;
    const Lens& lens = unknowns_->lenses[lens_index];
    const Pose& pose = unknowns_->poses[observation_->view];
    const Vec3 ahead = pose.toCamera(Vec3(blocks[0]));
    const Vec2 ray = ahead.hnormalized();
    const Vec2 pixel = lens.pixelFromRay(ray);
    const Eigen::Matrix2d weight = observation_->weight.cast<double>();
    Eigen::Map<Vec2>{residuals} = weight * (pixel - observation_->pixel);
    if (jacobians == nullptr) {
      return true;
    }
    const Eigen::Matrix<double, 2, 3> by_ahead = weight * projectionJacobian(lens, ahead);
    const Eigen::Matrix<double, 2, 3> by_point = by_ahead * pose.camera_from_world;
    if (jacobians[0] != nullptr) {
      Jacobian<2, 3>{jacobians[0]} = by_point;
    }
    if (jacobians[1] != nullptr) {
      Jacobian<2, 6> by_pose(jacobians[1]);
      by_pose.leftCols<3>() =
          -by_ahead * crossMatrix(ahead) * unknowns_->rotation_jacobians[observation_->view];
      by_pose.rightCols<3>() = -by_point;
    }
    if (jacobians[2] != nullptr) {
      Jacobian<2, 6> by_lens(jacobians[2]);
      by_lens.col(0) = weight * (pixel - lens.principal_px);
      by_lens.col(1) = weight * ray * (lens.focal_px * ray.squaredNorm());
      by_lens.col(2) = by_lens.col(1) * ray.squaredNorm();
      by_lens.middleCols<2>(3) = weight * unknowns_->start->lenses[lens_index].lens.focal_px;
      by_lens.col(5).setZero();
      by_lens *= unknowns_->free_terms.asDiagonal();
    }
    return true;
  }

 private:
  const Observation* observation_;
  const Unknowns* unknowns_;
};

/// The prior on a lens, which decides where the photos do not.
class LensCost final : public ceres::SizedCostFunction<6, 6> {
 public:
  LensCost(const SharedLens& shared, const Terms& free_terms) {
    const Lens& lens = shared.lens;
    const Vec2 off_centre = (lens.principal_px - Vec2(lens.width, lens.height) / 2) / lens.focal_px;
    offset_ << std::log(lens.focal_px / shared.focal_hint_px.value_or(lens.focal_px)), lens.k1,
        lens.k2, off_centre, 0;
    // The prior is narrower than lenses vary, as the errors of thousands of features are
    // correlated.
    weights_ << (shared.focal_hint_px ? 1 / 0.02 : 1 / 0.05), 1 / 0.05, 1 / 0.05, 1 / 0.004,
        1 / 0.004, 1;
    offset_ = offset_.cwiseProduct(free_terms);
  }

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    Eigen::Map<Terms>{residuals} = weights_.cwiseProduct(Terms(blocks[0]) + offset_);
    if (jacobians != nullptr && jacobians[0] != nullptr) {
      Jacobian<6, 6>{jacobians[0]} = weights_.asDiagonal();
    }
    return true;
  }

 private:
  Terms offset_;
  Terms weights_;
};

ceres::Solver::Options solverOptions(const BundleOptions& options, std::size_t moving_views) {
  constexpr std::size_t most_dense_views = 60;
  // Ceres warns of every refused step through glog, whatever its own logging is set to.
  static std::once_flag silenced;
  std::call_once(silenced, [] { FLAGS_minloglevel = google::GLOG_FATAL; });
  ceres::Solver::Options solver;
  solver.logging_type = ceres::SILENT;
  solver.linear_solver_type =
      options.holds_points
          ? ceres::DENSE_NORMAL_CHOLESKY
          : (moving_views > most_dense_views ? ceres::SPARSE_SCHUR : ceres::DENSE_SCHUR);
  solver.max_num_iterations = options.most_steps;
  solver.function_tolerance = options.least_gain;
  // Enough damping always remains to keep the frame and the scale from drifting.
  solver.initial_trust_region_radius = 1e6;
  solver.max_trust_region_radius = 1e9;
  return solver;
}

/// Some of a track's observations. The work grows with the square of their number, and more add
/// little.
std::vector<const Observation*> subsample(const Track& track, std::size_t first_index,
                                          const std::vector<bool>& moving) {
  constexpr std::size_t most = 10;
  const std::size_t count = track.seen.size();
  std::vector<const Observation*> chosen;
  for (std::size_t i = 0; i < count; ++i) {
    const Observation& observation = track.seen[(i + first_index) % count];
    if (i * most % count < most || (!moving.empty() && moving[observation.view])) {
      chosen.push_back(&observation);
    }
  }
  return chosen;
}

}  // namespace

double adjustBundle(Reconstruction& scene, const std::vector<std::size_t>& tracks,
                    const BundleOptions& options) {
  Unknowns unknowns(scene, options.lenses);
  ceres::CauchyLoss loss(options.tolerance);
  std::deque<ObservationCost> costs;
  std::deque<LensCost> lens_costs;
  ceres::Problem::Options problem_options;
  problem_options.evaluation_callback = &unknowns;
  problem_options.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  problem_options.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  problem_options.disable_all_safety_checks = true;
  ceres::Problem problem(problem_options);
  const auto order = std::make_shared<ceres::ParameterBlockOrdering>();
  for (const std::size_t index : tracks) {
    Track& track = scene.tracks[index];
    for (const Observation* observation : subsample(track, index, options.moving)) {
      problem.AddResidualBlock(&costs.emplace_back(*observation, unknowns), &loss,
                               track.point.data(), unknowns.terms[observation->view].data(),
                               unknowns.lensTerms(scene.views[observation->view].lens));
    }
    order->AddElementToGroup(track.point.data(), 0);
    if (options.holds_points) {
      problem.SetParameterBlockConstant(track.point.data());
    }
  }
  std::size_t moving_views = 0;
  for (std::size_t block = 0; block < unknowns.terms.size(); ++block) {
    double* terms = unknowns.terms[block].data();
    if (!problem.HasParameterBlock(terms)) {
      continue;
    }
    order->AddElementToGroup(terms, 1);
    const bool is_view = block < scene.views.size();
    const SharedLens& lens = scene.lenses[is_view ? 0 : block - scene.views.size()];
    if (is_view ? scene.views[block].is_held || (!options.moving.empty() && !options.moving[block])
                : lens.is_held || options.lenses == FreeIntrinsics::none) {
      problem.SetParameterBlockConstant(terms);
    } else if (is_view) {
      ++moving_views;
    } else {
      problem.AddResidualBlock(&lens_costs.emplace_back(lens, unknowns.free_terms), nullptr, terms);
    }
  }
  ceres::Solver::Options solver = solverOptions(options, moving_views);
  solver.linear_solver_ordering = options.holds_points ? nullptr : order;
  ceres::Solver::Summary summary;
  ceres::Solve(solver, &problem, &summary);
  unknowns.PrepareForEvaluation(false, true);
  for (std::size_t view = 0; view < scene.views.size(); ++view) {
    if (scene.views[view].pose) {
      scene.views[view].pose = unknowns.poses[view];
    }
  }
  for (std::size_t lens = 0; lens < scene.lenses.size(); ++lens) {
    scene.lenses[lens].lens = unknowns.lenses[lens];
  }
  return summary.final_cost;
}

void adjustPoints(Reconstruction& scene) {
  constexpr int steps = 3;
  parallelFor(scene.tracks.size(), [&](std::size_t index) {
    Track& track = scene.tracks[index];
    for (int step = 0; step < steps; ++step) {
      Mat3 normal = Mat3::Zero();
      Vec3 gradient = Vec3::Zero();
      for (const Observation& observation : track.seen) {
        const Pose& pose = *scene.views[observation.view].pose;
        const Eigen::Matrix2d weight = observation.weight.cast<double>();
        const Vec2 error = weight * errorOf(scene, track.point, observation);
        const Eigen::Matrix<double, 2, 3> slope =
            weight *
            projectionJacobian(scene.lensOf(observation.view), pose.toCamera(track.point)) *
            pose.camera_from_world;
        const double share = 1 / (1 + error.squaredNorm() / 4);
        normal += share * slope.transpose() * slope;
        gradient += share * slope.transpose() * error;
      }
      if (const Vec3 change = normal.inverse() * gradient; change.allFinite()) {
        track.point -= change;
      }
    }
  });
}

}  // namespace mullion::sfm
