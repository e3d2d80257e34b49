#pragma once

#include <optional>

#include "capture/mesh/swatches.h"

namespace mullion::mesh {

/// What lies between two planes across an axis: a bay, or a floor.
struct Slab {
  double from = 0;
  double to = 0;
  /// From 0, if both planes cut the building in the same lines, to 1.
  double mismatch = 0;
  /// The mismatch of the two outlines alone. At 0, copies of the slab join with no visible crack.
  double outer_mismatch = 0;

  double length() const { return to - from; }
};

/// A building's cross-sections along one axis. The triangles must outlive it.
class Sections {
 public:
  Sections(const Soup& soup, int axis);

  /// The slab that is best repeated, or left out, to change the length by this much; with no
  /// change, the most typical. Nothing if the change is too small for any.
  std::optional<Slab> bestSlab(std::optional<double> change_m);

  /// Among the slabs a whole number of lengths away, the one least like `slab`, if any differs.
  std::optional<Slab> oddOneOut(const Slab& slab) const;

 private:
  double placeOf(int index) const { return start_ + (index + 0.5) * step_; }
  /// Feature hashing of cross-sections: a column for each of these evenly spaced planes. The
  /// distance between two columns measures how much their lines differ: in position, by the upper
  /// half, and in colour, by the lower.
  Eigen::MatrixXf sketch(double first, double step, int count);
  Eigen::VectorXd harmsOf(int count) const;
  Eigen::MatrixXf outlinesOf(const Box3& bounds, int count) const;
  double outerMismatch(int one, int other) const;
  /// Of each section, how good a place it is to cut.
  Eigen::VectorXd plainnessOf(double usual_difference) const;
  std::optional<double> periodNear(const Slab& slab) const;
  Slab refined(const Slab& rough);

  const Soup& soup_;
  int axis_;
  double start_ = 0;
  double step_ = 1;
  double cell_m_ = 1;
  Swatches swatches_;
  /// For each section, about the length of its lines.
  Eigen::VectorXf lengths_;
  /// For each section, how much it cuts of windows and other small things; 1 on average.
  Eigen::VectorXd harms_;
  /// For each section, how far out it reaches on lines across it from its four sides.
  Eigen::MatrixXf outlines_;
  /// The distance between each pair of sections: in position alone, and in position and colour.
  Eigen::MatrixXf gaps_;
  Eigen::MatrixXf differences_;
};

}  // namespace mullion::mesh
