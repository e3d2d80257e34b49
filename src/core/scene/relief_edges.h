#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <vector>

#include "core/elements/elements.h"
#include "core/scene/relief_shape.h"

namespace mullion::inline core {

/// Equal for points within about 5 mm that have the same tag.
using PlaceKey = std::array<std::int64_t, 4>;
PlaceKey placeKeyOf(const Vec3& point, std::int64_t tag);

/// The creases of photo patches. They are made for one instance at a time, since most of a town's
/// are out of sight or too small to draw.
class ReliefEdges {
 public:
  /// It refers to `elements`.
  explicit ReliefEdges(const Elements& elements);

  /// Of a ball about the instance's centre that holds its edges.
  double radiusOf(const Instance& instance) const;
  /// The edges of those features that are larger than `least_size_m`. None for a mesh part.
  std::vector<Segment3> of(const Instance& instance, double least_size_m) const;

  struct Crease {
    ReliefCorner from;
    ReliefCorner to;
    /// Of the feature that it bounds.
    double size_m = 0;
  };

 private:
  void add(const Instance& instance, const std::vector<Crease>& creases, double least_size_m,
           std::vector<Segment3>& edges) const;

  const Elements& elements_;
  /// By terminal.
  std::vector<std::vector<Crease>> whole_;
  std::set<PlaceKey> rims_;
};

}  // namespace mullion::inline core
