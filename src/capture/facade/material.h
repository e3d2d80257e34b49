#pragma once

#include <optional>

#include "capture/facade/samples.h"

namespace mullion::facade {

/// A picture that repeats without a seam along each axis where its group's size varies.
struct WallTexture {
  Image image;
  Vec2 size_m = Vec2::Ones();
  /// The direction to the camera of the best sample.
  Vec3 direction = Vec3::UnitZ();
};

/// Quilts a material from the trusted parts of the group's best samples. Nothing if no such part is
/// large enough.
std::optional<WallTexture> quiltMaterial(const GroupSamples& group);

}  // namespace mullion::facade
