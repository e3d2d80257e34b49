#include "core/massing/solid_index.h"

#include <algorithm>
#include <numeric>
#include <unsupported/Eigen/BVH>

namespace mullion::inline core {
namespace {

/// Eigen's intersector.
struct NearBox {
  const Box3& box;
  double reach_m = 0;
  const std::vector<Box3>& bounds;
  std::vector<std::size_t> found;

  bool intersectVolume(const Box3& volume) const {
    return volume.squaredExteriorDistance(box) < reach_m * reach_m;
  }

  /// Returns whether to stop.
  bool intersectObject(std::size_t index) {
    if (intersectVolume(bounds[index])) {
      found.push_back(index);
    }
    return false;
  }
};

}  // namespace

struct SolidIndex::Tree : Eigen::KdBVH<double, 3, std::size_t> {};

SolidIndex::SolidIndex(const std::vector<Solid>& solids)
    : bounds_(solids.size()), tree_(std::make_unique<Tree>()) {
  std::ranges::transform(solids, bounds_.begin(), &Solid::bounds);
  std::vector<std::size_t> indices(solids.size());
  std::iota(indices.begin(), indices.end(), 0);
  tree_->init(indices.begin(), indices.end(), bounds_.begin(), bounds_.end());
}

SolidIndex::~SolidIndex() = default;

std::vector<std::size_t> SolidIndex::near(const Box3& box, double reach_m) const {
  NearBox query{box, reach_m, bounds_};
  Eigen::BVIntersect(*tree_, query);
  std::ranges::sort(query.found);
  return std::move(query.found);
}

}  // namespace mullion::inline core
