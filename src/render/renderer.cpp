#include "render/renderer.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/image/resize.h"
#include "render/distortion.h"
#include "render/gpu_model.h"

namespace mullion {
namespace {

using Kind = GlObject::Kind;

constexpr int shadow_map_side = 3072;
constexpr int greatest_supersampled_side = 4096;
/// From the front left, so that the usual view has a lit side, a shaded one, and the shadow.
const Vec3 sun = Vec3(-0.42, -0.66, 0.62).normalized();

glm::vec3 toGlm(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

glm::mat4 clipFromWorld(const Camera& camera, const Box3& bounds) {
  const Lens& lens = camera.lens;
  const double far = (camera.pose.centre - bounds.center()).norm() + bounds.diagonal().norm();
  const double near = std::max(0.3 * bounds.exteriorDistance(camera.pose.centre), 1e-3 * far);
  const Vec2 low = -lens.principal_px * near / lens.focal_px;
  const Vec2 high = low + Vec2(lens.width, lens.height) * near / lens.focal_px;
  const Mat3& rotation = camera.pose.camera_from_world;
  const glm::vec3 eye = toGlm(camera.pose.centre);
  return glm::mat4(glm::frustum(low.x(), high.x(), -high.y(), -low.y(), near, far)) *
         glm::lookAt(eye, eye + toGlm(far * rotation.row(2)), -toGlm(rotation.row(1)));
}

Eigen::Matrix3f rayFromClip(const Camera& camera) {
  const Lens& lens = camera.lens;
  const Vec2 half = Vec2(lens.width, lens.height) / 2;
  const Vec2 middle = half - lens.principal_px;
  Mat3 camera_from_clip;
  camera_from_clip << half.x(), 0, middle.x(), 0, -half.y(), middle.y(), 0, 0, lens.focal_px;
  return (camera.pose.camera_from_world.transpose() * camera_from_clip).cast<float>();
}

GlObject attachStorage(GLenum attachment, GLenum format, const Lens& lens) {
  GlObject storage(Kind::renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, storage.id());
  glRenderbufferStorage(GL_RENDERBUFFER, format, lens.width, lens.height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage.id());
  return storage;
}

Image readPixels(int width, int height) {
  Image image = Image::black(width, height);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, image.rgb.data());
  for (int y = 0; y < height / 2; ++y) {
    std::swap_ranges(image.at(0, y), image.at(0, y + 1), image.at(0, height - 1 - y));
  }
  return image;
}

}  // namespace

struct Renderer::State {
  Shader building{"building"};
  Shader backdrop{"backdrop"};
  GlObject no_vertices{Kind::vertex_array};
  GlObject shadow_map{Kind::texture};
  glm::mat4 shadow_from_world{1};
  std::vector<GpuModel> models;
  PictureCache pictures;
  Box3 bounds;

  void setLight(const Shader& shader) const {
    shader.use();
    shader.set("sun", sun);
    shader.set("shadow_map", 1);
    shader.set("shadow_texel_m", bounds.diagonal().norm() / shadow_map_side);
    glUniformMatrix4fv(shader.location("shadow_from_world"), 1, GL_FALSE,
                       glm::value_ptr(shadow_from_world));
  }

  void castShadows() {
    const auto radius = static_cast<float>(0.51 * bounds.diagonal().norm());
    shadow_from_world =
        glm::ortho(-radius, radius, -radius, radius, -radius, radius) *
        glm::lookAt(toGlm(bounds.center()), toGlm(bounds.center() - radius * sun), {0, 0, 1});
    glBindTexture(GL_TEXTURE_2D, shadow_map.id());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, shadow_map_side, shadow_map_side, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    const GlObject framebuffer(Kind::framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.id());
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow_map.id(), 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glViewport(0, 0, shadow_map_side, shadow_map_side);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    const Shader shadow("shadow");
    setLight(shadow);
    for (const GpuModel& model : models) {
      model.drawDepth();
    }
  }
};

Renderer::Renderer(const std::vector<Model>& models) : state_(std::make_unique<State>()) {
  for (const Model& model : models) {
    state_->bounds.extend(state_->models.emplace_back(model).bounds());
  }
  if (state_->bounds.isEmpty()) {
    state_->bounds = Box3(Vec3::Zero(), Vec3::Ones());
  }
  state_->castShadows();
}

Renderer::~Renderer() = default;

const Box3& Renderer::bounds() const {
  return state_->bounds;
}

void Renderer::draw(const Camera& camera, Look look) {
  constexpr double haze_diagonals = 20;
  State& state = *state_;
  glViewport(0, 0, camera.lens.width, camera.lens.height);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glClear(GL_DEPTH_BUFFER_BIT);
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, state.shadow_map.id());
  glActiveTexture(GL_TEXTURE0);

  state.setLight(state.building);
  state.building.set("eye", camera.pose.centre);
  glUniformMatrix4fv(state.building.location("clip_from_world"), 1, GL_FALSE,
                     glm::value_ptr(clipFromWorld(camera, state.bounds)));
  for (const GpuModel& model : state.models) {
    model.draw(state.building, look, state.pictures);
  }

  state.setLight(state.backdrop);
  state.backdrop.set("eye", camera.pose.centre);
  state.backdrop.set("ground_z", state.bounds.min().z());
  state.backdrop.set("haze_m", haze_diagonals * state.bounds.diagonal().norm());
  glUniformMatrix3fv(state.backdrop.location("ray_from_clip"), 1, GL_FALSE,
                     rayFromClip(camera).data());
  glBindVertexArray(state.no_vertices.id());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

Image Renderer::picture(const Camera& camera, Look look) {
  const Lens& lens = camera.lens;
  const int factor = 2 * std::max(lens.width, lens.height) <= greatest_supersampled_side ? 2 : 1;
  const Lens fine = lens.resized(factor * lens.width, factor * lens.height);
  const Lens pinhole = pinholeCovering(fine);

  const GlObject framebuffer(Kind::framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.id());
  const GlObject colour = attachStorage(GL_COLOR_ATTACHMENT0, GL_RGBA8, pinhole);
  const GlObject depth = attachStorage(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, pinhole);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    fail("the graphics driver cannot draw {} x {} pixels; ask for fewer", lens.width, lens.height);
  }
  draw({pinhole, camera.pose}, look);
  Image image = readPixels(pinhole.width, pinhole.height);
  if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
    fail("the graphics driver failed with OpenGL error {:#x}", error);
  }
  return resized(distort(std::move(image), pinhole, fine), lens.width, lens.height);
}

}  // namespace mullion
