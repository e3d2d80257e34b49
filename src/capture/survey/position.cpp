#include "capture/survey/position.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <map>

#include "capture/survey/residual.h"

// A plain least-squares solution shrinks the scene, as small scenes have small errors, and gives
// up the known length to do so. Here the first solution asks every line to be about equally far
// in front of its camera, and the later ones minimise angles, ever less tolerant of stray marks.
// While nothing is settled, the model's constants are scaled by one more unknown.

namespace mullion::survey {
namespace {

constexpr int step_count = 30;
/// In radians: the error that halves a mark's weight, in the first solution and in the last.
constexpr double first_tolerance = 0.2;
constexpr double last_tolerance = 0.004;
/// The weight on keeping a line's distance, where the weight on its angular error is 1.
constexpr double first_damping = 1e-2;
constexpr double last_damping = 1e-5;
/// The weight that keeps an undetermined parameter near its value.
constexpr double anchor_weight = 1e-8;

/// A linear function of the unknowns.
struct LinearForm {
  std::vector<std::pair<Eigen::Index, double>> terms;

  double at(const Eigen::VectorXd& unknowns) const {
    double sum = 0;
    for (const auto& [column, factor] : terms) {
      sum += factor * unknowns[column];
    }
    return sum;
  }
};

/// A point of a marked line, as seen from the camera. The forms have the same columns.
struct Sight {
  /// The distance out of the stroke's plane.
  LinearForm aside;
  /// The distance along the ray to the stroke.
  LinearForm ahead;
  double weight = 1;
};

/// Column 0 is the scale of the constants.
struct PositionColumns {
  std::map<std::size_t, Eigen::Index> photos;
  std::map<Eigen::Index, Eigen::Index> parameters;
  Eigen::Index count = 1;
};

/// The distance along `axis` from the camera to the point `along` the line, from 0 to 1.
LinearForm formOf(const Job& job, const Estimate& estimate, const PositionColumns& columns,
                  const Stroke& stroke, const Vec3& axis, double along) {
  const Segment3& line = job.model.segment(stroke.line);
  double constant = axis.dot(line.from + along * (line.to - line.from));
  LinearForm form;
  for (const Slope& slope : job.model.slopes(stroke.line)) {
    if (columns.parameters.contains(slope.parameter)) {
      const double factor = axis.dot(slope.from + along * (slope.to - slope.from));
      form.terms.emplace_back(columns.parameters.at(slope.parameter), factor);
      constant -= factor * estimate.values[slope.parameter];
    }
  }
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    form.terms.emplace_back(columns.photos.at(stroke.photo) + coordinate, -axis[coordinate]);
  }
  form.terms.emplace_back(0, constant);
  return form;
}

void addSights(const Job& job, const Estimate& estimate, const PositionColumns& columns,
               const Stroke& stroke, std::vector<Sight>& sights) {
  const Camera camera = cameraOf(stroke, estimate).value_or(Camera{});
  const Vec3 from = camera.rayThrough(stroke.pixels.from);
  const Vec3 to = camera.rayThrough(stroke.pixels.to);
  const Vec3 middle = (from + to).normalized();
  const auto form = [&](const Vec3& axis, double along) {
    return formOf(job, estimate, columns, stroke, axis, along);
  };
  const bool may_turn = std::ranges::any_of(job.model.slopes(stroke.line), [&](const Slope& slope) {
    return columns.parameters.contains(slope.parameter) && job.model.turns(stroke.line, slope);
  });
  if (may_turn) {
    const Vec3 normal = from.cross(to).normalized();
    sights.push_back({form(normal, 0), form(middle, 0.5), 0.5});
    sights.push_back({form(normal, 1), form(middle, 0.5), 0.5});
    return;
  }
  // The line's known direction gives a better plane than the stroke alone, and exposes an outlier.
  constexpr double direction_tolerance = 10;  // In sigmas.
  const Vec3 direction = directionOf(job.model.segment(stroke.line));
  const Vec3 normal = middle.cross(direction).normalized();
  const double miss =
      normal.dot(from) * camera.lens.focal_px / (direction_tolerance * job.sigma_px);
  sights.push_back({form(normal, 0.5), form(direction.cross(normal), 0.5), 1 / (1 + miss * miss)});
}

/// The normal equations of a change in the unknowns.
class Equations {
 public:
  explicit Equations(Eigen::Index count)
      : matrix_(Eigen::MatrixXd::Zero(count, count)), right_(Eigen::VectorXd::Zero(count)) {}

  void ask(const LinearForm& form, double change, double weight) {
    for (const auto& [row, first] : form.terms) {
      right_[row] += weight * first * change;
      for (const auto& [column, second] : form.terms) {
        matrix_(row, column) += weight * first * second;
      }
    }
  }

  Eigen::VectorXd solve(bool scale_is_free) const {
    constexpr double ridge = 1e-12;  // For a centre that its marks do not fix.
    const Eigen::Index count = right_.size() - (scale_is_free ? 0 : 1);
    Eigen::MatrixXd matrix = matrix_.bottomRightCorner(count, count);
    matrix.diagonal().array() += ridge * matrix.diagonal().mean();
    Eigen::VectorXd change = Eigen::VectorXd::Zero(right_.size());
    change.tail(count) = matrix.ldlt().solve(right_.tail(count));
    return change;
  }

 private:
  Eigen::MatrixXd matrix_;
  Eigen::VectorXd right_;
};

/// Adds an equation that the angular error vanish, and a weak one that the line keep its distance.
void askAngle(Equations& equations, const Sight& sight, const Eigen::VectorXd& unknowns,
              double least_distance, double done) {
  const double tolerance = first_tolerance * std::pow(last_tolerance / first_tolerance, done);
  const double damping = first_damping * std::pow(last_damping / first_damping, done);
  const double aside = sight.aside.at(unknowns);
  const double ahead = sight.ahead.at(unknowns);
  const double distance = std::max(std::hypot(aside, ahead), least_distance);
  const double angle = std::atan2(aside, ahead);
  const double weight = sight.weight / (1 + std::pow(angle / tolerance, 2)) / (distance * distance);
  LinearForm angle_form = sight.aside;
  for (std::size_t term = 0; term < angle_form.terms.size(); ++term) {
    angle_form.terms[term].second =
        (ahead * angle_form.terms[term].second - aside * sight.ahead.terms[term].second) / distance;
  }
  equations.ask(angle_form, -angle * distance, weight);
  const double shortfall = std::max(0.0, least_distance - ahead);
  equations.ask(sight.ahead, shortfall, damping * sight.weight / (distance * distance));
}

Eigen::VectorXd solveSights(const std::vector<Sight>& sights,
                            const std::vector<LinearForm>& anchors, Eigen::Index count,
                            double distance, bool scale_is_free) {
  constexpr double nearest = 0.02;  // Of the typical distance: no camera stands in a wall.
  Eigen::VectorXd unknowns = Eigen::VectorXd::Unit(count, 0);
  for (int step = 0; step <= step_count; ++step) {
    Equations equations(count);
    for (const Sight& sight : sights) {
      if (step == 0) {
        const double weight = sight.weight / (distance * distance);
        equations.ask(sight.aside, -sight.aside.at(unknowns), weight);
        equations.ask(sight.ahead, distance - sight.ahead.at(unknowns), first_damping * weight);
      } else {
        askAngle(equations, sight, unknowns, nearest * distance, 1.0 * step / step_count);
      }
    }
    for (const LinearForm& anchor : anchors) {
      equations.ask(anchor, -anchor.at(unknowns), anchor_weight / (distance * distance));
    }
    unknowns += equations.solve(scale_is_free);
  }
  return unknowns;
}

/// One solution, for the model as it is linearised.
void positionOnce(const Job& job, Estimate& estimate, const PositionColumns& columns,
                  const Indices& marks, bool scale_is_free) {
  std::vector<Sight> sights;
  for (const std::size_t mark : marks) {
    addSights(job, estimate, columns, job.strokes[mark], sights);
  }
  std::vector<LinearForm> anchors;
  anchors.reserve(columns.parameters.size());
  for (const auto& [parameter, column] : columns.parameters) {
    anchors.push_back({{{column, 1}, {0, -estimate.values[parameter]}}});
  }
  const double distance = job.model.extent();
  Eigen::VectorXd unknowns = solveSights(sights, anchors, columns.count, distance, scale_is_free);
  constexpr double least_scale = 1e-4;  // Below it, the known length was too weak to tell.
  if (!(unknowns[0] > least_scale)) {
    unknowns = solveSights(sights, anchors, columns.count, distance, false);
  }
  if (!unknowns.allFinite()) {
    return;
  }
  unknowns /= unknowns[0];
  for (const auto& [parameter, column] : columns.parameters) {
    estimate.values[parameter] = unknowns[column];
  }
  for (const auto& [photo, column] : columns.photos) {
    if (std::optional<Pose>& pose = estimate.poses[photo]) {
      pose->centre = unknowns.segment<3>(column);
    }
  }
}

}  // namespace

void positionPhotos(Job& job, Estimate& estimate, const Indices& photos,
                    const std::vector<bool>& settled) {
  PositionColumns columns;
  Indices marks;
  for (const std::size_t photo : photos) {
    columns.photos[photo] = columns.count;
    columns.count += 3;
    marks.insert(marks.end(), job.marks_in[photo].begin(), job.marks_in[photo].end());
  }
  const std::vector<bool> marked = markedParameters(job, marks);
  bool scale_is_free = true;
  for (Eigen::Index parameter = 0; parameter < job.model.freeCount(); ++parameter) {
    if (marked[parameter] && !job.is_angle[parameter]) {
      if (settled[parameter]) {
        scale_is_free = false;
      } else {
        columns.parameters[parameter] = columns.count++;
      }
    }
  }
  constexpr int most_passes = 4;  // Products of parameters, and insets from sloped edges.
  for (int pass = 0; pass < most_passes; ++pass) {
    const Eigen::VectorXd before = estimate.values;
    positionOnce(job, estimate, columns, marks, scale_is_free && !columns.parameters.empty());
    if (!job.model.moveTo(estimate.values)) {
      estimate.values = before;
    }
    if (job.model.slopesHold()) {
      return;
    }
    job.model.linearise();
  }
}

}  // namespace mullion::survey
