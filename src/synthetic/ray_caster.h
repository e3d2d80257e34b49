#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "synthetic/scene.h"

namespace mullion::synthetic {

struct Ray {
  Vec3 origin = Vec3::Zero();
  /// Of unit length.
  Vec3 direction = Vec3::UnitZ();
};

struct Hit {
  double distance = 0;
  /// Of unit length, on the side from which the ray came.
  Vec3 normal = Vec3::UnitZ();
  std::size_t triangle = 0;
};

/// Finds what rays hit, from any number of threads.
class RayCaster {
 public:
  explicit RayCaster(const Scene& scene);
  ~RayCaster();

  std::optional<Hit> firstHit(const Ray& ray) const;
  bool blocked(const Ray& ray) const;

 private:
  struct Embree;
  std::unique_ptr<Embree> embree_;
};

}  // namespace mullion::synthetic
