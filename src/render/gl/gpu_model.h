#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/elements/elements.h"
#include "render/gl/gl_buffers.h"
#include "render/gl/picture_cache.h"
#include "render/gl/stage.h"

namespace mullion::gl {

/// How much stains darken and lighten a wall.
constexpr double weathering = 0.26;

/// A terminal's colour where it shows no picture.
Vec3 plainColour(const Terminal& terminal, std::uint32_t index, Look look);

/// A building's triangles in one buffer, with a range for each mesh of its scene.
class GpuModel {
 public:
  explicit GpuModel(std::shared_ptr<const Elements> source);

  const Box3& bounds() const { return bounds_; }
  std::size_t triangleCount() const { return triangles_->indexCount() / 3; }
  /// Every instance lies flat on a face and every face is covered, so no back is ever seen.
  bool isClosed() const { return is_closed_; }

  /// `first_id` is that of its first face in a SurfaceMap.
  void draw(const Stage& stage, Shaders& shaders, PictureCache& pictures,
            std::uint32_t first_id) const;

 private:
  struct Batch {
    std::uint32_t terminal = 0;
    std::shared_ptr<const Material> material;
    std::size_t first_index = 0;
    std::size_t end_index = 0;
  };

  static int viewsBlended(const Batch& batch, const Stage& stage);
  void prepare(const Batch& batch, const Shader& shader, const Stage& stage,
               PictureCache& pictures) const;

  std::shared_ptr<const Elements> elements_;
  std::vector<Batch> batches_;
  Box3 bounds_;
  bool is_closed_ = false;
  std::optional<Triangles> triangles_;
};

}  // namespace mullion::gl
