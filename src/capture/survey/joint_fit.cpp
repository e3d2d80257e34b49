#include "capture/survey/joint_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "capture/survey/normal_equations.h"
#include "capture/survey/residual.h"

namespace mullion::survey {
namespace {

/// A turn, a shift, and the scale last.
constexpr int frame_size = 7;
/// The focal length's logarithm and k1.
constexpr int free_lens_terms = 2;

// In sigmas. A proposed mark may lie on a moulding beside its edge.
constexpr double tie_deviation = 0.5;
constexpr double proposed_deviation = 5;
constexpr double outvoted_deviations = 6;

/// The derivatives of two residuals, by column.
using Slopes = std::vector<std::pair<Eigen::Index, Vec2>>;

template <typename Columns>
void append(Slopes& slopes, Eigen::Index first, const Columns& columns) {
  for (Eigen::Index i = 0; first >= 0 && i < columns.cols(); ++i) {
    slopes.emplace_back(first + i, columns.col(i));
  }
}

bool isSameEdge(const ModelLine& a, const ModelLine& b) {
  return a.block == b.block && a.inset == b.inset &&
         std::minmax(a.face, a.beside) == std::minmax(b.face, b.beside);
}

/// Where the rays come nearest each other, by angle.
Vec3 meetingOf(const std::vector<std::pair<Camera, Vec2>>& sightings) {
  std::optional<Vec3> point;
  for (int round = 0; round < 2; ++round) {
    Mat3 normal = Mat3::Zero();
    Vec3 right = Vec3::Zero();
    for (const auto& [camera, pixel] : sightings) {
      const Vec3 ray = camera.rayThrough(pixel);
      const Mat3 across = (Mat3::Identity() - ray * ray.transpose()) /
                          (point ? (*point - camera.pose.centre).squaredNorm() : 1);
      normal += across;
      right += across * camera.pose.centre;
    }
    point = normal.inverse() * right;
  }
  return *point;
}

}  // namespace

struct JointFit::Equations : NormalEquations {
  /// Under a Cauchy loss. Returns the weight.
  double add(const Vec2& error, const Slopes& slopes, double deviation, double tolerance) {
    const double ratio = error.squaredNorm() / std::pow(deviation * tolerance, 2);
    const double weight = 1 / (1 + ratio) / (deviation * deviation);
    cost += tolerance * tolerance * std::log1p(ratio);
    for (const auto& [column, slope] : slopes) {
      gradient[column] += weight * slope.dot(error);
      for (const auto& [row, other] : slopes) {
        normal(row, column) += weight * slope.dot(other);
      }
    }
    return weight;
  }

  void addPrior(Eigen::Index column, double error, double deviation) {
    add({error, 0}, {{column, {1, 0}}}, deviation, 1e3);
  }
};

JointFit::JointFit(Job& job)
    : job_(job),
      extent_(std::max(job.model.extent(), 1e-3)),
      pose_columns_(job.marks_in.size(), -1),
      lens_columns_(job.survey->lenses.size(), -1),
      frame_column_(job.model.freeCount()),
      size_(frame_column_ + frame_size) {
  constexpr int least_marks_alone = 4;
  const Survey& survey = *job.survey;
  Estimate& estimate = state_.estimate;
  estimate.values = job.model.stored();
  for (const SurveyLens& lens : survey.lenses) {
    estimate.lenses.push_back({lens.lens});
  }
  std::vector<bool> is_tied(survey.photos.size());
  for (const Tie& tie : *survey.ties) {
    for (const Tie::Sighting& sighting : tie.sightings) {
      is_tied.at(sighting.photo) = true;
    }
  }
  std::vector<int> held_photos(survey.lenses.size());
  for (std::size_t photo = 0; photo < survey.photos.size(); ++photo) {
    estimate.poses.push_back(survey.photos[photo].pose);
    const auto drawn = std::ranges::count_if(
        job.marks_in[photo], [&](std::size_t mark) { return !survey.marks[mark].is_proposed; });
    if (estimate.poses[photo] && drawn >= (is_tied[photo] ? 1 : least_marks_alone)) {
      pose_columns_[photo] = std::exchange(size_, size_ + pose_size);
    } else if (estimate.poses[photo]) {
      ++held_photos[survey.photos[photo].lens];
    }
  }
  for (std::size_t lens = 0; lens < survey.lenses.size(); ++lens) {
    if (held_photos[lens] == 0 && survey.lenses[lens].solved) {
      lens_columns_[lens] = std::exchange(size_, size_ + free_lens_terms);
    }
  }
  for (const Mark& mark : survey.marks) {
    replaced_.push_back(mark.is_proposed &&
                        std::ranges::any_of(survey.marks, [&](const Mark& other) {
                          return !other.is_proposed && isSameEdge(other.line, mark.line);
                        }));
  }
}

double JointFit::deviationOf(std::size_t mark) const {
  return job_.survey->marks[mark].is_proposed
             ? proposed_deviation * job_.sigma_px
             : std::max(job_.sigma_px, job_.strokes[mark].slack_px / 4);
}

double JointFit::limitOf(std::size_t mark) const {
  return (job_.survey->marks[mark].is_proposed ? 0.5 : 1) * outvoted_deviations * deviationOf(mark);
}

double JointFit::priorDeviationOf(Eigen::Index parameter) const {
  return job_.is_angle[parameter] ? 10 : 0.05 * extent_;
}

void JointFit::addMarks(const State& state, const Stage& stage, Equations& equations) const {
  for (std::size_t mark = 0; mark < job_.strokes.size(); ++mark) {
    const Stroke& stroke = job_.strokes[mark];
    const std::optional<Camera> camera = cameraOf(stroke, state.estimate);
    if (!camera || replaced_[mark]) {
      continue;
    }
    const double tolerance =
        job_.survey->marks[mark].is_proposed ? stage.proposed_tolerance : stage.drawn_tolerance;
    const std::optional<Residual> residual = residualOf(stroke, *camera, job_.model);
    if (!residual) {
      equations.add({longSide(camera->lens), 0}, {}, deviationOf(mark), tolerance);
      continue;
    }
    const auto by_centre = residual->by_pose.rightCols<3>();
    Eigen::Matrix<double, 2, frame_size> by_frame;
    by_frame << -residual->by_pose.leftCols<3>() * camera->pose.camera_from_world -
                    by_centre * crossMatrix(camera->pose.centre),
        by_centre, by_centre * camera->pose.centre;
    Slopes slopes = residual->by_parameter;
    append(slopes, frame_column_, by_frame);
    if (!stage.is_rigid) {
      append(slopes, pose_columns_[stroke.photo], residual->by_pose);
      append(slopes, lens_columns_[stroke.lens], residual->by_lens.leftCols<free_lens_terms>());
    }
    equations.add(residual->value, slopes, deviationOf(mark), tolerance);
  }
}

/// The tie's point is put where it fits best, and then eliminated.
void JointFit::addTie(const State& state, const Tie& tie, Equations& equations) const {
  std::vector<std::pair<Camera, Vec2>> sightings;
  std::vector<std::size_t> photos;
  for (const auto& [photo, at] : tie.sightings) {
    if (const std::optional<Pose>& pose = state.estimate.poses[photo]) {
      const Lens& lens = state.estimate.lenses[job_.survey->photos[photo].lens].lens;
      sightings.emplace_back(Camera{lens, *pose}, at.cwiseProduct(Vec2(lens.width, lens.height)));
      photos.push_back(photo);
    }
  }
  if (photos.size() < 2 ||
      std::ranges::all_of(photos, [&](std::size_t photo) { return pose_columns_[photo] < 0; })) {
    return;
  }
  const Vec3 point = meetingOf(sightings);
  if (!point.allFinite()) {
    return;
  }
  Mat3 point_normal = Mat3::Zero();
  Vec3 point_gradient = Vec3::Zero();
  std::vector<std::pair<Eigen::Index, Vec3>> couplings;
  for (std::size_t i = 0; i < photos.size(); ++i) {
    const auto& [camera, pixel] = sightings[i];
    const Vec3 ahead = camera.pose.toCamera(point);
    const Vec2 ray = ahead.hnormalized();
    const Vec2 error = camera.lens.pixelFromRay(ray) - pixel;
    // Leaving distortion out of the derivative slows the descent a little, and no more.
    Eigen::Matrix<double, 2, 3> by_ahead;
    by_ahead << Eigen::Matrix2d::Identity(), -ray;
    by_ahead *= camera.lens.focal_px / ahead.z();
    const Eigen::Matrix<double, 2, 3> by_point = by_ahead * camera.pose.camera_from_world;
    Eigen::Matrix<double, 2, pose_size> by_pose;
    by_pose << -by_ahead * crossMatrix(ahead), -by_point;
    Eigen::Matrix2d by_lens;
    by_lens << camera.lens.focal_px * ray, camera.lens.focal_px * ray.squaredNorm() * ray;
    Slopes slopes;
    append(slopes, pose_columns_[photos[i]], by_pose);
    append(slopes, lens_columns_[job_.survey->photos[photos[i]].lens], by_lens);
    const double weight = equations.add(error, slopes, tie_deviation * job_.sigma_px, 3);
    point_normal += weight * by_point.transpose() * by_point;
    point_gradient += weight * by_point.transpose() * error;
    for (const auto& [column, slope] : slopes) {
      couplings.emplace_back(column, weight * by_point.transpose() * slope);
    }
  }
  const Mat3 inverse = (point_normal + 1e-9 * point_normal.trace() * Mat3::Identity()).inverse();
  for (const auto& [column, coupling] : couplings) {
    const Vec3 through = inverse * coupling;
    equations.gradient[column] -= through.dot(point_gradient);
    for (const auto& [row, other] : couplings) {
      equations.normal(row, column) -= through.dot(other);
    }
  }
}

/// What no mark fixes stays as it was, at the new scale.
void JointFit::addPriors(const State& state, const Stage& stage, Equations& equations) const {
  const Eigen::Index scale_column = frame_column_ + frame_size - 1;
  for (Eigen::Index i = 0; i < frame_column_; ++i) {
    const double scale = job_.is_angle[i] ? 1 : state.scale;
    const double value = state.estimate.values[i] / scale;
    equations.add({value - job_.model.stored()[i], 0},
                  {{i, {1 / scale, 0}}, {scale_column, {job_.is_angle[i] ? 0 : -value, 0}}},
                  priorDeviationOf(i) * (stage.is_rigid ? 0.01 : 1), 1e3);
  }
  for (int axis = 0; axis < 3; ++axis) {
    equations.addPrior(frame_column_ + axis, state.turn[axis], 0.1);
    equations.addPrior(frame_column_ + 3 + axis, state.shift[axis], 0.05 * extent_ * state.scale);
  }
  equations.addPrior(scale_column, std::log(state.scale), 1);
  for (std::size_t lens = 0; lens < lens_columns_.size(); ++lens) {
    if (const Eigen::Index column = lens_columns_[lens]; column >= 0) {
      const LensTerms change =
          termsOf(state.estimate.lenses[lens].lens) - termsOf(job_.survey->lenses[lens].lens);
      equations.addPrior(column, change[0], 0.1);
      equations.addPrior(column + 1, change[1], 0.1);
    }
  }
  // The cameras' frame is the similarity's to move, not each one's.
  for (const Eigen::Index column : pose_columns_) {
    for (int term = 0; column >= 0 && term < pose_size; ++term) {
      equations.addPrior(column + term, 0, term < 3 ? 0.1 : 0.05 * extent_ * state.scale);
    }
  }
}

JointFit::Equations JointFit::equationsAt(const State& state, const Stage& stage) {
  Equations equations{{Eigen::MatrixXd::Zero(size_, size_), Eigen::VectorXd::Zero(size_)}};
  if (!job_.model.moveTo(state.estimate.values)) {
    equations.cost = std::numeric_limits<double>::infinity();
    return equations;
  }
  job_.model.linearise();
  addMarks(state, stage, equations);
  for (std::size_t i = 0; !stage.is_rigid && i < job_.survey->ties->size(); ++i) {
    addTie(state, (*job_.survey->ties)[i], equations);
  }
  addPriors(state, stage, equations);
  return equations;
}

JointFit::State JointFit::moved(State state, const Eigen::VectorXd& change) const {
  const auto turned = [](const Vec3& turn) {
    return Eigen::AngleAxisd(turn.norm(), turn.normalized()).toRotationMatrix();
  };
  const Mat3 turn = turned(change.segment<3>(frame_column_));
  const Vec3 shift = change.segment<3>(frame_column_ + 3);
  const double scale = std::max(0.05, 1 + change[frame_column_ + 6]);
  state.estimate.values += change.head(frame_column_);
  state.turn += change.segment<3>(frame_column_);
  state.shift += shift;
  state.scale *= scale;
  for (std::size_t photo = 0; photo < pose_columns_.size(); ++photo) {
    std::optional<Pose>& pose = state.estimate.poses[photo];
    if (const Eigen::Index column = pose_columns_[photo]; column >= 0) {
      pose = Pose{turned(change.segment<3>(column)) * pose->camera_from_world,
                  pose->centre + change.segment<3>(column + 3)};
    }
    if (pose) {
      pose = Pose{pose->camera_from_world * turn.transpose(), scale * turn * pose->centre + shift};
    }
  }
  for (std::size_t index = 0; index < lens_columns_.size(); ++index) {
    if (const Eigen::Index column = lens_columns_[index]; column >= 0) {
      state.estimate.lenses[index].lens.focal_px *= std::exp(change[column]);
      state.estimate.lenses[index].lens.k1 += change[column + 1];
    }
  }
  return state;
}

std::vector<double*> JointFit::numbersOf(State& state) {
  std::vector<double*> numbers{&state.scale};
  const auto add = [&](auto& matrix) {
    for (Eigen::Index i = 0; i < matrix.size(); ++i) {
      numbers.push_back(matrix.data() + i);
    }
  };
  add(state.turn);
  add(state.shift);
  add(state.estimate.values);
  for (std::optional<Pose>& pose : state.estimate.poses) {
    if (pose) {
      add(pose->camera_from_world);
      add(pose->centre);
    }
  }
  for (auto& lens : state.estimate.lenses) {
    numbers.insert(numbers.end(), {&lens.lens.focal_px, &lens.lens.k1});
  }
  return numbers;
}

void JointFit::descend(const Stage& stage) {
  constexpr int most_steps = 20;
  const auto packed = [](State state) {
    const std::vector<double*> numbers = numbersOf(state);
    Eigen::VectorXd point(numbers.size());
    std::ranges::transform(numbers, point.begin(), [](const double* number) { return *number; });
    return point;
  };
  const auto unpacked = [&](const Eigen::VectorXd& point) {
    State state = state_;
    for (Eigen::Index i = 0; double* number : numbersOf(state)) {
      *number = point[i++];
    }
    return state;
  };
  advance(job_);
  const ReducedProblem problem{
      .step_size = size_,
      .linearise =
          [&](const Eigen::VectorXd& point) {
            return NormalEquations(equationsAt(unpacked(point), stage));
          },
      .moved = [&](const Eigen::VectorXd& point,
                   const Eigen::VectorXd& step) { return packed(moved(unpacked(point), step)); }};
  state_ = unpacked(minimise(problem, packed(state_), most_steps));
  job_.model.moveTo(state_.estimate.values);
  job_.model.linearise();
}

void JointFit::fitFrame() {
  for (const double tolerance : {100.0, 10.0, 2.0}) {
    descend({tolerance, tolerance, true});
  }
}

void JointFit::fitAll() {
  // Drawn marks pull from afar while proposed ones already let go, so the drawn ones prevail.
  for (const double tolerance : {50.0, 10.0, 3.0}) {
    descend({tolerance, 0.5});
  }
}

JointFit::Certainty JointFit::certainty() {
  const Eigen::Index scale_column = frame_column_ + frame_size - 1;
  Eigen::MatrixXd normal = equationsAt(state_, {3, 0.5}).normal;
  const auto inverse = [&] {
    return Eigen::MatrixXd(normal.ldlt().solve(Eigen::MatrixXd::Identity(size_, size_)));
  };
  Certainty certainty{.scale_is_open = inverse()(scale_column, scale_column) > 0.25};
  normal(scale_column, scale_column) += certainty.scale_is_open ? 1e10 : 0;
  certainty.covariance = inverse().topLeftCorner(frame_column_, frame_column_);
  for (Eigen::Index i = 0; i < frame_column_; ++i) {
    certainty.is_measured.push_back(std::sqrt(certainty.covariance(i, i)) <
                                    0.3 * priorDeviationOf(i) * state_.scale);
  }
  return certainty;
}

}  // namespace mullion::survey
