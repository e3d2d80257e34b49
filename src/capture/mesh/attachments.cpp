#include "capture/mesh/attachments.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <numeric>

#include "core/base/error.h"

namespace mullion::mesh {
namespace {

constexpr double contact_gap_m = 0.01;
/// Weights by the number of axes along which two boxes overlap: a corner, an edge, a plane, and a
/// volume, where a slip shows least. All are so much stiffer than a size that no crack opens.
constexpr std::array overlap_weights{300.0, 300.0, 300.0, 100.0};
constexpr double size_weight = 0.1;
constexpr double position_weight = 0.001;

/// For each box, the largest few that touch it and reach past its low end, its high end, both or
/// neither.
std::vector<std::vector<std::size_t>> neighboursOf(const std::vector<Box3>& boxes, int axis) {
  constexpr int most_of_a_kind = 2;
  // The sweep direction is oblique, so that the boxes of one wall do not all start together.
  const Vec3 way(0.6, 0.64, 0.48);
  std::vector<std::size_t> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return way.dot(boxes[i].min()); });
  std::vector<std::vector<std::size_t>> neighbours(boxes.size());
  for (auto one = order.begin(); one != order.end(); ++one) {
    const Box3 reach(boxes[*one].min().array() - contact_gap_m,
                     boxes[*one].max().array() + contact_gap_m);
    const double end = way.dot(reach.max());
    for (auto other = one + 1; other != order.end() && way.dot(boxes[*other].min()) <= end;
         ++other) {
      if (reach.intersects(boxes[*other])) {
        neighbours[*one].push_back(*other);
        neighbours[*other].push_back(*one);
      }
    }
  }
  for (std::size_t own = 0; own < boxes.size(); ++own) {
    std::vector<std::size_t>& near = neighbours[own];
    std::ranges::stable_sort(near, std::greater(),
                             [&](std::size_t i) { return boxes[i].sizes().squaredNorm(); });
    std::array<int, 4> counts{};
    std::erase_if(near, [&](std::size_t other) {
      const bool passes_low = boxes[other].min()[axis] < boxes[own].min()[axis] - contact_gap_m;
      const bool passes_high = boxes[other].max()[axis] > boxes[own].max()[axis] + contact_gap_m;
      return ++counts[(passes_low ? 1 : 0) + (passes_high ? 2 : 0)] > most_of_a_kind;
    });
  }
  return neighbours;
}

/// The unknowns are each box's low and high end.
class Equations {
 public:
  explicit Equations(std::vector<Pins> pins) : pins_(std::move(pins)) {}

  std::size_t count() const { return sides_.size(); }

  void add(double weight, std::initializer_list<std::pair<std::size_t, double>> terms,
           double side) {
    for (const auto& [end, factor] : terms) {
      if (const std::optional<double>& pin = pins_[end / 2][end % 2]) {
        side -= factor * *pin;
      } else {
        entries_.emplace_back(sides_.size(), end, weight * factor);
      }
    }
    sides_.push_back(weight * side);
  }

  Eigen::VectorXd solve() && {
    for (std::size_t end = 0; end < 2 * pins_.size(); ++end) {
      if (const std::optional<double>& pin = pins_[end / 2][end % 2]) {
        entries_.emplace_back(sides_.size(), end, 1);
        sides_.push_back(*pin);
      }
    }
    Eigen::SparseMatrix<double> matrix(std::ssize(sides_), 2 * std::ssize(pins_));
    matrix.setFromTriplets(entries_.begin(), entries_.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(matrix.transpose() * matrix);
    const auto sides = Eigen::VectorXd::Map(sides_.data(), matrix.rows());
    Eigen::VectorXd ends = solver.solve(matrix.transpose() * sides);
    // Iterative refinement: the weights lie so far apart that one solve leaves errors of
    // millimetres.
    ends += solver.solve(matrix.transpose() * (sides - matrix * ends));
    if (solver.info() != Eigen::Success || !ends.allFinite()) {
      fail("its parts cannot be kept together at that size");
    }
    return ends;
  }

 private:
  std::vector<Pins> pins_;
  std::vector<Eigen::Triplet<double>> entries_;
  std::vector<double> sides_;
};

}  // namespace

Attached solveAttachments(const std::vector<Box3>& boxes, int axis, std::vector<Pins> pins,
                          const Vec2& usual) {
  const auto end_of = [&](std::size_t end) {
    return (end % 2 == 0 ? boxes[end / 2].min() : boxes[end / 2].max())[axis];
  };
  std::vector<bool> is_held(2 * boxes.size());
  for (std::size_t end = 0; end < is_held.size(); ++end) {
    std::optional<double>& pin = pins[end / 2][end % 2];
    if (!pin && axis == 1 && end % 2 == 0 && std::abs(end_of(end)) < contact_gap_m) {
      pin = end_of(end);
    }
    is_held[end] = pin.has_value();
  }
  Equations equations(std::move(pins));
  const auto attach = [&](std::size_t own, std::size_t other, double weight) {
    const double low = end_of(2 * other);
    const double length = end_of(2 * other + 1) - low;
    for (const std::size_t end : {2 * own, 2 * own + 1}) {
      if (const double offset = end_of(end) - low;
          offset > -contact_gap_m && offset < length + contact_gap_m) {
        const double part = std::clamp(offset / std::max(length, contact_gap_m), 0.0, 1.0);
        equations.add(weight, {{end, 1}, {2 * other, part - 1}, {2 * other + 1, -part}},
                      usual[0] * (offset - part * length));
        is_held[end] = true;
      }
    }
  };
  const std::vector<std::vector<std::size_t>> neighbours = neighboursOf(boxes, axis);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const std::size_t other : neighbours[i]) {
      const double weight =
          overlap_weights[(boxes[i].intersection(boxes[other]).sizes().array() > contact_gap_m)
                              .count()];
      attach(i, other, weight);
      if (std::ranges::count(neighbours[other], i) == 0) {
        attach(other, i, weight);
      }
    }
  }
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const double length = boxes[i].sizes()[axis];
    equations.add(size_weight / std::sqrt(length + contact_gap_m), {{2 * i + 1, 1}, {2 * i, -1}},
                  is_held[2 * i] && is_held[2 * i + 1] ? usual[0] * length : length);
    equations.add(position_weight, {{2 * i, 0.5}, {2 * i + 1, 0.5}},
                  usual[0] * boxes[i].center()[axis] + usual[1]);
  }
  Attached attached{boxes, equations.count()};
  const Eigen::VectorXd ends = std::move(equations).solve();
  for (Eigen::Index i = 0; i < std::ssize(boxes); ++i) {
    attached.boxes[i].min()[axis] = ends[2 * i];
    attached.boxes[i].max()[axis] =
        std::max(ends[2 * i + 1], ends[2 * i] + 0.02 * boxes[i].sizes()[axis]);
  }
  return attached;
}

}  // namespace mullion::mesh
