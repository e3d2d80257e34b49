#include "capture/sfm/local_planes.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <nanoflann.hpp>

#include "core/base/jobs.h"

namespace mullion::sfm {
namespace {

using PointColumns = Eigen::Map<const Eigen::Matrix3Xd>;
using PointTree =
    nanoflann::KDTreeEigenMatrixAdaptor<PointColumns, 3, nanoflann::metric_L2_Simple, false>;

}  // namespace

std::vector<LocalPlane> localPlanes(const std::vector<Vec3>& points, std::size_t neighbours) {
  if (points.empty()) {
    return {};
  }
  const PointColumns columns(points.front().data(), 3, std::ssize(points));
  const PointTree tree(3, std::cref(columns));
  const std::size_t count = std::min(neighbours, points.size());
  std::vector<LocalPlane> planes(points.size());
  parallelFor(points.size(), [&](std::size_t index) {
    // The nearest first.
    std::vector<Eigen::Index> nearest(count);
    std::vector<double> squared_distances(count);
    tree.query(points[index].data(), count, nearest.data(), squared_distances.data());
    Vec3 sum = Vec3::Zero();
    Mat3 squares = Mat3::Zero();
    for (const Eigen::Index other : nearest) {
      const Vec3 offset = points[other] - points[index];
      sum += offset;
      squares += offset * offset.transpose();
    }
    Eigen::SelfAdjointEigenSolver<Mat3> axes;
    axes.computeDirect(squares - sum * sum.transpose() / static_cast<double>(count));
    if (axes.eigenvalues()[1] > 0) {
      planes[index] = {axes.eigenvectors().col(0),
                       std::sqrt(std::max(0.0, axes.eigenvalues()[0]) / axes.eigenvalues()[1]),
                       std::sqrt(squared_distances.back())};
    }
  });
  return planes;
}

}  // namespace mullion::sfm
