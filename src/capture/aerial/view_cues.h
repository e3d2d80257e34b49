#pragma once

#include <array>
#include <cstdint>

#include "document/source_photo.h"

namespace mullion::aerial {

/// The part of a photo that shows a lot, free of distortion. Its camera is in the lot's frame.
struct LotCrop {
  Camera camera;
  Image picture;
  /// 255 where the photo has the pixel and nobody has brushed over it.
  std::vector<std::uint8_t> is_shown;
};

/// `room` is all that the building may fill. A pixel is about `unit_m` there.
LotCrop cropOf(const SourcePhoto& photo, const Box3& room, double unit_m);

/// The image features of each pixel of a crop. The arrays are indexed by x, then y.
struct ViewCues {
  static constexpr int colour_steps = 16;
  static constexpr int texture_steps = 8;
  static constexpr int background = 0;

  Camera camera;
  /// A little blurred; NaN where nothing is shown.
  Eigen::ArrayXXf grey;
  /// With the windows removed, as three digits to the base `colour_steps`; -1 for none.
  Eigen::ArrayXXi colour;
  /// From 0 to 1: the strength of lines that run along the world's x, y and z.
  std::array<Eigen::ArrayXXf, 3> lines;
  /// From 0 to 1: texture that follows none of the axes, as of trees.
  Eigen::ArrayXXf disorder;
  /// The strength of a long edge along x or y, relative to its surroundings.
  std::array<Eigen::ArrayXXf, 2> edges;
  /// The pixel's region of one colour, by mean-shift segmentation.
  Eigen::ArrayXXi segment;

  /// The pixel's indices; nothing where nothing is shown.
  std::optional<Eigen::Vector2i> pixelOf(const Vec3& point) const;
};

ViewCues cuesOf(const LotCrop& crop, const Box3& room, double unit_m);

/// Bilinear between pixels' centres; 0 outside.
float interpolated(const Eigen::ArrayXXf& values, const Vec2& pixel);

}  // namespace mullion::aerial
