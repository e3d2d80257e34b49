#pragma once

#include <optional>
#include <vector>

#include "capture/mesh/swatches.h"
#include "capture/mesh/topology.h"

namespace mullion::mesh {

/// Copies may lie this far apart, which allows for a millimetre of noise in each coordinate.
constexpr double same_place_m = 0.008;

/// A set of triangles, prepared for rigid registration against others. The triangles must outlive
/// it. A "rotation" here is any orthogonal matrix, so it may also mirror.
class RigidShape {
 public:
  explicit RigidShape(const Soup& soup);

  /// The mean of its vertices, which its symmetries leave in place.
  const Vec3& centre() const { return vertices_.centre; }
  double radius() const { return vertices_.offsets.back().norm(); }

  /// The isometry that lays this shape on the other, matching both geometry and colours. Of
  /// several, the most upright and least rotated.
  std::optional<Eigen::Affine3d> registerTo(const RigidShape& other, Swatches& swatches) const;
  bool isSymmetric(const Mat3& rotation, Swatches& swatches) const;

 private:
  struct Points {
    Vec3 centre = Vec3::Zero();
    /// The points relative to the centre, the nearest first.
    std::vector<Vec3> offsets;
    std::vector<double> ranges;

    explicit Points(std::vector<Vec3> places = {});
    const Vec3* nearest(const Vec3& offset, double reach) const;
    std::vector<Mat3> candidateRotations(const Points& other) const;
    /// Orthogonal Procrustes: the best-fitting rotation near this one, if every point then has a
    /// counterpart.
    std::optional<Mat3> fitted(const Points& other, const Mat3& rotation) const;
    bool fits(const Points& other, const Mat3& rotation) const;
  };

  /// The vertices, without those inside a flat face or along a straight edge.
  const Points& corners() const;
  bool looksLike(const RigidShape& other, const Eigen::Affine3d& move, Swatches& swatches) const;

  const Soup* soup_;
  Points vertices_;
  mutable std::optional<Points> corners_;
  /// Triangles, evenly spread by area.
  Indices samples_;
};

/// The rotation, snapped to the axes or to upright if no point within `radius_m` moves by much.
Mat3 snappedRotation(const Mat3& rotation, double radius_m);

}  // namespace mullion::mesh
