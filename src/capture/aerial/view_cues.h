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

/// What a cutout says of each pixel. The arrays are indexed by x, then y.
struct ViewCues {
  static constexpr int colour_steps = 16;
  static constexpr int texture_steps = 8;
  static constexpr int background = 0;

  Camera camera;
  /// A little blurred; NaN where nothing is shown.
  Eigen::ArrayXXf grey;
  /// With the windows removed, as three digits to the base `colour_steps`; -1 for none.
  Eigen::ArrayXXi colour;
  /// From 0 to 1: how much it has of lines that run along x, y and z.
  std::array<Eigen::ArrayXXf, 3> lines;
  /// From 0 to 1: texture that follows none of them, as of trees.
  Eigen::ArrayXXf disorder;
  /// How much more a long edge along x or y runs here than round about.
  std::array<Eigen::ArrayXXf, 2> edges;
  /// Its region of one colour, found by mean shift.
  Eigen::ArrayXXi segment;

  /// The pixel's indices; nothing where nothing is shown.
  std::optional<Eigen::Vector2i> pixelOf(const Vec3& point) const;
};

ViewCues cuesOf(const LotCrop& crop, const Box3& room, double unit_m);

/// Between pixels' centres; 0 outside.
float interpolated(const Eigen::ArrayXXf& values, const Vec2& pixel);

}  // namespace mullion::aerial
