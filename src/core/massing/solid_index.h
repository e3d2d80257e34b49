#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/massing/solid.h"

namespace mullion::inline core {

/// A bounding volume hierarchy, so that a block is compared with its neighbours and not with all.
class SolidIndex {
 public:
  explicit SolidIndex(const std::vector<Solid>& solids);
  SolidIndex(const SolidIndex&) = delete;
  SolidIndex& operator=(const SolidIndex&) = delete;
  ~SolidIndex();

  /// The indices, rising, of the solids whose bounds are less than `reach_m` from the box.
  std::vector<std::size_t> near(const Box3& box, double reach_m) const;

 private:
  struct Tree;
  std::vector<Box3> bounds_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace mullion::inline core
