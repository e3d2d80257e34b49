#include "render/renderer.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/image/resize.h"
#include "render/distortion.h"
#include "render/frame_target.h"
#include "render/gpu_model.h"

namespace mullion {
namespace {

using Kind = GlObject::Kind;

/// For a draft and for a full picture.
constexpr std::array<int, 2> shadow_map_sides{768, 3072};
/// A pass is drawn in bands of about this many pixels, and can be given up between them.
constexpr int band_pixels = 150'000;
constexpr int greatest_supersampled_side = 4096;
/// From the front left, so that the usual view has a lit side, a shaded one, and the shadow.
const Vec3 sun = Vec3(-0.42, -0.66, 0.62).normalized();

glm::vec3 toGlm(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

glm::mat4 clipFromWorld(const Camera& camera, const Box3& bounds) {
  const Lens& lens = camera.lens;
  const double far = (camera.pose.centre - bounds.center()).norm() + bounds.diagonal().norm();
  const double near = std::max(0.3 * bounds.exteriorDistance(camera.pose.centre), 2e-4 * far);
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

/// The shaders and the shadow map of one quality.
struct Pipeline {
  explicit Pipeline(Quality of_quality)
      : quality(of_quality), shadow_side(shadow_map_sides[static_cast<std::size_t>(of_quality)]) {
    glBindTexture(GL_TEXTURE_2D, shadow_map.id());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, shadow_side, shadow_side, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glBindFramebuffer(GL_FRAMEBUFFER, shadow_framebuffer.id());
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow_map.id(), 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
  }

  Quality quality;
  int shadow_side;
  Shader building{"building", quality};
  Shader backdrop{"backdrop", quality};
  GlObject shadow_map{Kind::texture};
  GlObject shadow_framebuffer{Kind::framebuffer};
  bool has_shadows = false;
  FrameTarget target;
};

}  // namespace

struct Renderer::State {
  struct Entry {
    /// Null if the model is not to be recognised again.
    std::shared_ptr<const Model> source;
    GpuModel model;
  };

  Shader shadow{"shadow"};
  GlObject no_vertices{Kind::vertex_array};
  std::array<std::optional<Pipeline>, 2> pipelines;
  glm::mat4 shadow_from_world{1};
  std::vector<Entry> entries;
  PictureCache pictures;
  Box3 bounds;
  double ground_z = 0;

  void fitToModels() {
    constexpr double empty_side_m = 30;
    bounds.setEmpty();
    std::vector<PictureCache::Terminals> used;
    for (const Entry& entry : entries) {
      bounds.extend(entry.model.bounds());
      used.push_back(entry.model.terminals());
    }
    pictures.keepOnly(used);
    if (bounds.isEmpty()) {
      bounds = Box3(Vec3::Zero(), Vec3::Constant(empty_side_m));
    }
    const auto radius = static_cast<float>(0.51 * bounds.diagonal().norm());
    shadow_from_world =
        glm::ortho(-radius, radius, -radius, radius, -radius, radius) *
        glm::lookAt(toGlm(bounds.center()), toGlm(bounds.center() - radius * sun), {0, 0, 1});
    for (std::optional<Pipeline>& pipeline : pipelines) {
      if (pipeline) {
        pipeline->has_shadows = false;
      }
    }
  }

  void setLight(const Shader& shader, const Pipeline& pipeline) const {
    shader.use();
    shader.set("sun", sun);
    shader.set("shadow_map", 1);
    shader.set("shadow_texel_m", bounds.diagonal().norm() / pipeline.shadow_side);
    glUniformMatrix4fv(shader.location("shadow_from_world"), 1, GL_FALSE,
                       glm::value_ptr(shadow_from_world));
  }

  /// With its shadows cast, and its target bound at the lens's size.
  Pipeline& prepare(Quality quality, const Lens& lens) {
    std::optional<Pipeline>& slot = pipelines[static_cast<std::size_t>(quality)];
    Pipeline& pipeline = slot ? *slot : slot.emplace(quality);
    glEnable(GL_DEPTH_TEST);
    glDisable(GL_SCISSOR_TEST);
    if (!std::exchange(pipeline.has_shadows, true)) {
      glBindFramebuffer(GL_FRAMEBUFFER, pipeline.shadow_framebuffer.id());
      glViewport(0, 0, pipeline.shadow_side, pipeline.shadow_side);
      glClear(GL_DEPTH_BUFFER_BIT);
      setLight(shadow, pipeline);
      for (const Entry& entry : entries) {
        entry.model.drawDepth();
      }
    }
    pipeline.target.bind(lens.width, lens.height);
    glClear(GL_DEPTH_BUFFER_BIT);
    return pipeline;
  }

  void draw(const Pipeline& pipeline, const Camera& camera, Look look) {
    constexpr double haze_diagonals = 20;
    glDepthFunc(GL_LEQUAL);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, pipeline.shadow_map.id());
    glActiveTexture(GL_TEXTURE0);

    setLight(pipeline.building, pipeline);
    pipeline.building.set("eye", camera.pose.centre);
    glUniformMatrix4fv(pipeline.building.location("clip_from_world"), 1, GL_FALSE,
                       glm::value_ptr(clipFromWorld(camera, bounds)));
    for (const Entry& entry : entries) {
      entry.model.draw(pipeline.building, look, pipeline.quality, pictures);
    }

    setLight(pipeline.backdrop, pipeline);
    pipeline.backdrop.set("eye", camera.pose.centre);
    pipeline.backdrop.set("ground_z", ground_z);
    pipeline.backdrop.set("haze_m", haze_diagonals * bounds.diagonal().norm());
    glUniformMatrix3fv(pipeline.backdrop.location("ray_from_clip"), 1, GL_FALSE,
                       rayFromClip(camera).data());
    glBindVertexArray(no_vertices.id());
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
};

Renderer::Renderer(const std::vector<Model>& models) : state_(std::make_unique<State>()) {
  for (const Model& model : models) {
    state_->entries.push_back({nullptr, GpuModel(model)});
  }
  state_->fitToModels();
  state_->ground_z = state_->bounds.min().z();
}

Renderer::~Renderer() = default;

void Renderer::setModels(const std::vector<std::shared_ptr<const Model>>& models) {
  std::vector<State::Entry>& entries = state_->entries;
  if (std::ranges::equal(entries, models, {}, &State::Entry::source)) {
    return;
  }
  std::vector<State::Entry> old = std::exchange(entries, {});
  for (const std::shared_ptr<const Model>& model : models) {
    const auto kept = std::ranges::find(old, model, &State::Entry::source);
    entries.push_back(kept != old.end() ? std::move(*kept) : State::Entry{model, GpuModel(*model)});
  }
  state_->fitToModels();
}

const Box3& Renderer::bounds() const {
  return state_->bounds;
}

Image Renderer::draft(const Camera& camera, Look look) {
  Pipeline& pipeline = state_->prepare(Quality::draft, camera.lens);
  state_->draw(pipeline, camera, look);
  return pipeline.target.read();
}

std::optional<Image> Renderer::pass(const Camera& camera, Look look,
                                    const std::function<bool()>& is_wanted) {
  const Lens& lens = camera.lens;
  Pipeline& pipeline = state_->prepare(Quality::full, lens);
  const int rows = std::max(band_pixels / lens.width, 1);
  glEnable(GL_SCISSOR_TEST);
  for (int row = 0; row < lens.height; row += rows) {
    glFinish();
    if (!is_wanted()) {
      return std::nullopt;
    }
    glScissor(0, row, lens.width, rows);
    state_->draw(pipeline, camera, look);
  }
  return pipeline.target.read();
}

Image Renderer::picture(const Camera& camera, Look look) {
  const Lens& lens = camera.lens;
  const int factor = 2 * std::max(lens.width, lens.height) <= greatest_supersampled_side ? 2 : 1;
  const Lens fine = lens.resized(factor * lens.width, factor * lens.height);
  const Lens pinhole = pinholeCovering(fine);

  Pipeline& pipeline = state_->prepare(Quality::full, pinhole);
  state_->draw(pipeline, {pinhole, camera.pose}, look);
  Image image = pipeline.target.read();
  return resized(distort(std::move(image), pinhole, fine), lens.width, lens.height);
}

}  // namespace mullion
