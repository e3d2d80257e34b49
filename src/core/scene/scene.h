#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "core/elements/elements.h"
#include "core/grammar/shape.h"

namespace mullion::inline core {

/// Where a vertex comes from.
struct VertexSource {
  std::uint32_t instance = 0;
  /// Ambient occlusion by the relief about it: 1 where the whole sky is seen.
  float openness = 1;
};

/// The triangles of one terminal that have one material, counter-clockwise from outside.
struct SceneMesh {
  std::uint32_t terminal = 0;
  /// Null for clay.
  std::shared_ptr<const Material> material;
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  /// One for each vertex.
  std::vector<VertexSource> sources;
};

/// A building as triangles with materials: what pictures and mesh exports are made from.
struct Scene {
  /// Ordered by terminal. None is empty.
  std::vector<SceneMesh> meshes;

  std::size_t triangleCount() const;
};

struct SceneDetail {
  /// Leaves out all relief but that of bold trim.
  bool is_flat = false;
  /// Of each photo patch. Each costs a material, and so a draw call.
  std::size_t most_variants = std::numeric_limits<std::size_t>::max();
};

/// Throws Error if it comes to too many triangles.
Scene realise(const Elements& elements, const SceneDetail& detail = {});

}  // namespace mullion::inline core
