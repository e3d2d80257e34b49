#pragma once

#include <map>
#include <vector>

#include "core/grammar/model.h"
#include "mullion/look.h"
#include "render/gl_objects.h"

namespace mullion {

/// A texture array for each terminal, made when first drawn. Buildings of one style share them.
class PictureCache {
 public:
  using Terminals = std::shared_ptr<const std::vector<Terminal>>;

  void bind(const Terminals& terminals, std::size_t index, Quality quality);
  /// Drops the textures of all other terminals.
  void keepOnly(const std::vector<Terminals>& used);

 private:
  /// The keys keep their terminals alive, so that no others can take their address.
  std::map<Terminals, std::map<std::size_t, GlObject>> textures_;
};

/// A building's triangles in one buffer, with a range for each variant of each terminal.
class GpuModel {
 public:
  explicit GpuModel(const Model& model);

  const Box3& bounds() const { return bounds_; }
  const PictureCache::Terminals& terminals() const { return terminals_; }
  void drawDepth() const;
  /// With the `building` shader in use.
  void draw(const Shader& shader, Look look, Quality quality, PictureCache& pictures) const;

 private:
  struct Batch {
    std::uint32_t terminal = 0;
    std::size_t variant = 0;
    std::size_t first_index = 0;
    std::size_t index_count = 0;
  };

  std::shared_ptr<const std::vector<Terminal>> terminals_;
  std::vector<Batch> batches_;
  std::size_t index_count_ = 0;
  Box3 bounds_;
  GlObject vertex_array_{GlObject::Kind::vertex_array};
  GlObject vertices_{GlObject::Kind::buffer};
  GlObject cells_{GlObject::Kind::buffer};
  GlObject indices_{GlObject::Kind::buffer};
};

}  // namespace mullion
