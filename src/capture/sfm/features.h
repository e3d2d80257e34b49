#pragma once

#include <optional>
#include <vector>

#include "capture/calibrate/grey.h"
#include "capture/calibrate/surroundings.h"
#include "capture/sfm/descriptors.h"

namespace mullion::sfm {

struct Feature {
  /// In the photo's own pixels.
  Eigen::Vector2f pixel;
  float size_px = 0;
};

/// The largest come first.
struct Features {
  std::vector<Feature> places;
  std::vector<Descriptor> descriptors;
};

/// Finds blobs at all scales (Lowe 2004), spread over `picture`, which shows a photo of
/// `photo_size`. They are described with up towards `zenith`, in homogeneous pixels of the photo,
/// which tells more of them apart than a turn found for each would. Clouds are left out.
Features findFeatures(const calibrate::Grey& picture, const Vec2& photo_size,
                      const std::optional<Vec3>& zenith,
                      const calibrate::Surroundings& surroundings);

}  // namespace mullion::sfm
