#pragma once

#include <vector>

#include "capture/sfm/reconstruction.h"

// Until its true scale is estimated, a scene is sized so that its walls are about `usual_height`
// high. Lengths in this folder are metres at that size.

namespace mullion::blocks {

constexpr double usual_height = 12;

/// An oriented point of the scene, not on foliage. There is at most one in each small voxel, so
/// that a count of surfels measures area.
struct Surfel {
  Vec3 at;
  /// Oriented towards the point's cameras. It is valid only if `is_flat`.
  Vec3 normal;
  Vec3 towards_cameras;
  bool is_flat = false;
};

/// Rotates the scene so that z is up, by its vertical edges or else by how cameras are usually
/// held, and scales it to `usual_height`.
void standUpright(sfm::Reconstruction& scene);

std::vector<Surfel> surfelsOf(const sfm::Reconstruction& scene);

/// The tracks seen in three photos or more, as two alone may have matched one window with the next.
std::vector<const sfm::Track*> sureTracks(const sfm::Reconstruction& scene);

bool isLeaf(const sfm::Reconstruction& scene, const sfm::Track& track);

/// An even subsample of at most `most` of the solved views.
std::vector<std::size_t> someViews(const sfm::Reconstruction& scene, std::size_t most);

}  // namespace mullion::blocks
