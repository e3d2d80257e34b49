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

/// A variant of SIFT (Lowe 2004): difference-of-Gaussian blobs, spread evenly over `picture`, which
/// shows a photo of `photo_size`. Descriptors are upright, oriented towards `zenith` (the vertical
/// vanishing point, in homogeneous pixels of the photo), which is more discriminative than a
/// dominant orientation for each. Features in the sky are left out.
Features findFeatures(const calibrate::Grey& picture, const Vec2& photo_size,
                      const std::optional<Vec3>& zenith,
                      const calibrate::Surroundings& surroundings);

}  // namespace mullion::sfm
