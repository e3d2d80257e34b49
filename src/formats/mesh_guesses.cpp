// The unit and the up axis of a mesh that does not say.

#include "formats/mesh_checks.h"

namespace mullion::formats {

bool seemsZUp(const Soup& soup, bool usually) {
  const Box3 bounds = boundsOf(soup);
  const Eigen::Array3d size = bounds.sizes().cwiseMax(1e-12);
  Eigen::Array3d slopes_high = Eigen::Array3d::Zero();
  Eigen::Array3d parallel = Eigen::Array3d::Zero();
  double across_x = 0;
  double total = 1e-30;
  for (const Triangle& triangle : soup) {
    const double area = triangle.span().norm();
    const Eigen::Array3d normal = triangle.span().normalized().cwiseAbs();
    const Eigen::Array3d is_sloped = (normal > 0.1 && normal < 0.99).cast<double>();
    slopes_high += area * is_sloped * (triangle.centre() - bounds.center()).array() / size;
    parallel += area * (normal < 0.02).cast<double>();
    across_x += normal.x() > 0.999 ? area : 0;
    total += area;
  }
  // The walls of a building that is turned in plan run along no axis but the upright one.
  if (across_x < 0.03 * total && std::abs(parallel.z() - parallel.y()) > 0.1 * total) {
    return parallel.z() > parallel.y();
  }
  // Roofs slope, and are at the top; and a model mostly stands at zero.
  const Eigen::Array3d scores = (60 * slopes_high / total).min(2).max(-1) +
                                0.6 * (bounds.min().array().abs() < 0.02 * size).cast<double>();
  return scores.z() + (usually ? 0.3 : -0.3) > scores.y();
}

double likelyMetresPerUnit(double size) {
  constexpr double least_m = 5;
  constexpr double greatest_m = 400;
  constexpr double usual_m = 20;
  double unit = 1;
  // A model with no unit gets a round one: 2, 5, 10, 20 and so on.
  for (int step = 0; size < least_m && size * unit < usual_m && unit < 1e6; ++step) {
    unit *= step % 3 == 1 ? 2.5 : 2;
  }
  if (size > greatest_m) {
    unit = size < 6000 ? 0.01 : 0.001;
  }
  return unit;
}

}  // namespace mullion::formats
