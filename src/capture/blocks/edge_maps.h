#pragma once

#include "capture/sfm/reconstruction.h"
#include "core/massing/volume.h"

namespace mullion::blocks {

/// Tells whether the photos have a straight edge where a line of the world would show.
class EdgeMaps {
 public:
  explicit EdgeMaps(const sfm::Reconstruction& scene);

  /// Lengths of the line, as a mean over the photos.
  struct Support {
    /// The length that is unoccluded and inside the frame.
    double shown = 0;
    /// The part of `shown` that lies along an edge of the photo.
    double matched = 0;

    double share() const { return shown > 0 ? matched / shown : 0; }
    void add(const Support& other) {
      shown += other.shown;
      matched += other.matched;
    }
  };

  /// The line lies between faces with these outward normals, and is visible if either face is.
  Support supportOf(const Segment3& line, const Vec3& normal, const Vec3& other_normal,
                    const std::vector<Volume>& obstacles = {}) const;

 private:
  struct Map {
    Camera camera;
    const calibrate::Surroundings* surroundings = nullptr;
    /// For each pixel, a bit for each of sixteen orientations, set if an edge nearby has it.
    std::vector<std::uint16_t> slants;
  };

  std::vector<Map> maps_;
};

/// Whether one of `obstacles` clearly occludes a point.
bool isHidden(const Vec3& point, const Vec3& eye, const std::vector<Volume>& obstacles);

}  // namespace mullion::blocks
