#include "render/gl/stage.h"

namespace mullion::gl {
namespace {

Mat4 cameraFromWorld(const Pose& pose) {
  Mat4 matrix = Mat4::Identity();
  matrix.topLeftCorner<3, 3>() = pose.camera_from_world;
  matrix.topRightCorner<3, 1>() = -pose.camera_from_world * pose.centre;
  return matrix;
}

}  // namespace

// The light is gentle, since a photograph holds light of its own.
SkyPalette SkyPalette::of(Sky sky) {
  if (sky == Sky::overcast) {
    return {{0.86, 0.87, 0.88}, {0.78, 0.80, 0.84}, {0.91, 0.91, 0.92}, {0.72, 0.74, 0.78}, 0.85,
            {0.88, 0.90, 0.94}, {0.10, 0.10, 0.09}};
  }
  if (sky == Sky::evening) {
    return {{0.98, 0.82, 0.66}, {0.33, 0.44, 0.68}, {0.99, 0.78, 0.62}, {0.56, 0.50, 0.58}, 0.42,
            {0.35, 0.36, 0.46}, {1.10, 0.72, 0.40}};
  }
  return {{0.86, 0.90, 0.95},
          {0.36, 0.55, 0.84},
          {0.99, 0.99, 0.99},
          {0.76, 0.80, 0.87},
          sky == Sky::clouds ? 0.56 : 0,
          {0.44, 0.47, 0.53},
          {1.14, 1.06, 0.93}};
}

const Shader& Shaders::use(const Stage& stage, const std::string& name,
                           const std::string& defines) {
  constexpr std::array outputs{"", "#define TINTED\n", "#define SURFACES\n", "#define SHADOW\n"};
  const std::string all = outputs[static_cast<std::size_t>(stage.output)] + defines;
  const Shader& shader = shaders_.try_emplace(name + all, name, all).first->second;
  shader.use();
  shader.set("clip_from_world", stage.clip_from_world);
  shader.set("eye", stage.pose.centre);
  shader.set("sun", stage.sun);
  shader.set("sun_light", stage.sky.sun_light);
  shader.set("sky_light", stage.sky.sky_light);
  shader.set("horizon", stage.sky.horizon);
  const Eigen::Vector3f lamp = stage.lamp.cast<float>();
  glUniform4f(shader.location("lamp"), lamp.x(), lamp.y(), lamp.z(),
              static_cast<float>(stage.lamp_distance_m));
  shader.set("shadow_from_world", stage.shadow_from_world);
  shader.set("shadow_texel_m", stage.shadow_texel_m);
  shader.set("tint_gain", stage.tint.gain);
  shader.set("tint_slope", stage.tint.slope);
  return shader;
}

// Rows come out from the top, as an Image has them, so a front face winds clockwise.
Mat4 clipFromWorld(const Camera& camera, double near, double far) {
  const Lens& lens = camera.lens;
  Mat4 projection = Mat4::Zero();
  const Vec2 half = Vec2(lens.width, lens.height) / 2;
  for (int axis = 0; axis < 2; ++axis) {
    projection(axis, axis) = lens.focal_px / half[axis];
    projection(axis, 2) = lens.principal_px[axis] / half[axis] - 1;
  }
  projection(2, 2) = (far + near) / (far - near);
  projection(2, 3) = -2 * far * near / (far - near);
  projection(3, 2) = 1;
  return projection * cameraFromWorld(camera.pose);
}

Mat4 clipFromWorld(const Pose& pose, const Box3& box) {
  Mat4 projection = Mat4::Identity();
  const Vec3 scale = 2 * box.sizes().cwiseInverse();
  projection.diagonal().head<3>() = scale;
  projection.topRightCorner<3, 1>() = -scale.cwiseProduct(box.center());
  return projection * cameraFromWorld(pose);
}

}  // namespace mullion::gl
