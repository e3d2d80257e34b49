#pragma once

#include <vector>

#include "capture/sfm/reconstruction.h"

// Until its true scale is estimated, a scene is sized so that its walls are about `usual_height`
// high. Lengths in this folder are metres at that size.

namespace mullion::blocks {

constexpr double usual_height = 12;

/// A point of the scene that is no leaf. There is at most one in any small cube, so that their
/// number stands for an area.
struct Surfel {
  Vec3 at;
  /// Towards its cameras. It means something only if `is_flat`.
  Vec3 normal;
  Vec3 towards_cameras;
  bool is_flat = false;
};

/// Turns the scene so that z is up, by its vertical edges or else by how cameras are held, and
/// sizes it.
void standUpright(sfm::Reconstruction& scene);

std::vector<Surfel> surfelsOf(const sfm::Reconstruction& scene);

/// Those of three photos or more, as two alone may have matched one window with the next.
std::vector<const sfm::Track*> sureTracks(const sfm::Reconstruction& scene);

bool isLeaf(const sfm::Reconstruction& scene, const sfm::Track& track);

/// At most `most` of the solved views, evenly.
std::vector<std::size_t> someViews(const sfm::Reconstruction& scene, std::size_t most);

}  // namespace mullion::blocks
