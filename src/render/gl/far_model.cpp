#include "render/gl/far_model.h"

namespace mullion::gl {
namespace {

struct FarVertex {
  MeshVertex mesh;
  float openness = 1;
  float face = 0;
};

Triangles trianglesOf(const BakedFaces& baked) {
  std::vector<FarVertex> vertices(baked.vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i] = {.mesh = baked.vertices[i], .face = static_cast<float>(baked.faces[i])};
  }
  return {vertices, baked.indices, {3, 3, 2, 0, 0, 0, 0, 2}};
}

}  // namespace

FarModel::FarModel(const BakedFaces& baked, double pixels_per_m)
    : pixels_per_m_(pixels_per_m),
      texture_(textureOf(TextureUnit::baked_faces, baked.picture)),
      triangles_(trianglesOf(baked)) {}

const Shader& FarModel::use(const Stage& stage, Shaders& shaders) {
  return shaders.use(stage, "building", "#define VIEWS 1\n#define FAR\n");
}

void FarModel::draw() const {
  bindTexture(TextureUnit::baked_faces, texture_);
  triangles_.draw();
}

}  // namespace mullion::gl
