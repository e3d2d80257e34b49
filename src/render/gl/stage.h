#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/geometry/camera.h"
#include "core/scenery/scenery.h"
#include "render/gl/gl_objects.h"
#include "render/gl/surfaces.h"

namespace mullion::gl {

/// What a pass writes.
enum class Output : std::uint8_t { lit, tinted, surfaces, shadow };

/// The colours of a sky, and its light.
struct SkyPalette {
  Vec3 horizon;
  Vec3 zenith;
  Vec3 cloud_top;
  Vec3 cloud_foot;
  /// The part of it that is covered.
  double cloudiness = 0;
  Vec3 sky_light;
  Vec3 sun_light;

  static SkyPalette of(Sky sky);
};

/// What all that is drawn in one pass shares.
struct Stage {
  Output output = Output::lit;
  Look look = Look::photo;
  /// For a view that is moving: each cell shows one picture.
  bool is_draft = false;
  /// This pass's stratified sample from 0 to 1. It picks one of a cell's views by weight, so that
  /// the mean of the passes is their blend at a third of the work. With none, they are blended at
  /// once.
  std::optional<double> pass_sample;
  /// The same for which pixels a translucent surface covers.
  double coverage_sample = 0;
  Mat4 clip_from_world = Mat4::Identity();
  Pose pose;

  SkyPalette sky = SkyPalette::of(Sky::clear);
  Vec3 sun = Vec3::UnitZ();
  Vec3 lamp = Vec3::UnitZ();
  double lamp_distance_m = 1;
  Mat4 shadow_from_world = Mat4::Identity();
  double shadow_texel_m = 0;
  Tint tint;
  /// Walls get faint stains, which hide that their material repeats.
  bool is_weathered = true;
};

/// Compiles each shader when it is first needed.
class Shaders {
 public:
  /// The shader for the stage's output, in use and with the stage's uniforms set.
  const Shader& use(const Stage& stage, const std::string& name, const std::string& defines = {});

 private:
  std::map<std::string, Shader> shaders_;
};

/// For a pinhole, with depths that hold `near` to `far`.
Mat4 clipFromWorld(const Camera& camera, double near, double far);
/// A parallel projection of a box in the frame of `pose`. Its y runs down, as a camera's.
Mat4 clipFromWorld(const Pose& pose, const Box3& box);

}  // namespace mullion::gl
