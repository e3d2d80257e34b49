#pragma once

#include "capture/survey/job.h"

namespace mullion::survey {

/// Least squares over marks and ties at once. The unknowns are the free parameters, a similarity
/// that moves all cameras together, and the poses and lenses of the photos with drawn marks.
class JointFit {
 public:
  /// From the survey's stored values.
  explicit JointFit(Job& job);

  /// Moves and sizes the cameras as one, and the free lengths with them.
  void fitFrame();
  /// Moves everything.
  void fitAll();

  const Estimate& estimate() const { return state_.estimate; }
  /// A drawn mark on the same edge has taken a proposed one's place.
  bool isReplaced(std::size_t mark) const { return replaced_[mark]; }
  /// How far off a mark may be before it is outvoted.
  double limitOf(std::size_t mark) const;

  struct Certainty {
    /// Of the free parameters; relative to the present scale, if that is open.
    Eigen::MatrixXd covariance;
    /// For each, whether the marks say clearly more than its stored value does.
    std::vector<bool> is_measured;
    bool scale_is_open = false;
  };
  Certainty certainty();

 private:
  struct State {
    Estimate estimate;
    /// What the similarity has come to so far.
    double scale = 1;
    Vec3 turn = Vec3::Zero();
    Vec3 shift = Vec3::Zero();
  };
  struct Stage {
    /// Multiples of a mark's deviation at which it has half the weight.
    double drawn_tolerance = 1;
    double proposed_tolerance = 1;
    bool is_rigid = false;
  };
  struct Equations;

  double deviationOf(std::size_t mark) const;
  double priorDeviationOf(Eigen::Index parameter) const;
  Equations equationsAt(const State& state, const Stage& stage);
  void addMarks(const State& state, const Stage& stage, Equations& equations) const;
  void addTie(const State& state, const Tie& tie, Equations& equations) const;
  void addPriors(const State& state, const Stage& stage, Equations& equations) const;
  State moved(State state, const Eigen::VectorXd& change) const;
  /// Each number that a step can change, in a fixed order.
  static std::vector<double*> numbersOf(State& state);
  void descend(const Stage& stage);

  Job& job_;
  State state_;
  double extent_ = 1;
  std::vector<bool> replaced_;
  /// The first column of each photo's pose, and of each lens; negative if it is held.
  std::vector<Eigen::Index> pose_columns_;
  std::vector<Eigen::Index> lens_columns_;
  Eigen::Index frame_column_ = 0;
  Eigen::Index size_ = 0;
};

}  // namespace mullion::survey
