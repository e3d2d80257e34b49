#include "core/scene/scene.h"

#include <meshoptimizer.h>

#include <algorithm>

#include "core/base/limits.h"
#include "core/scene/patch_mesher.h"
#include "core/scene/placed_shape.h"

namespace mullion::inline core {
namespace {

/// Turns instances of mesh parts into triangles.
class PartMesher {
 public:
  PartMesher(const Elements& elements, SceneMeshes& meshes)
      : elements_(elements), meshes_(meshes) {}

  void add(std::uint32_t index) {
    const Instance& instance = elements_.instances[index];
    std::vector<std::shared_ptr<const Material>>& materials = materials_[instance.terminal];
    std::size_t slot = 0;
    for (const Triangle& triangle : placedShape(elements_, instance)) {
      if (slot >= materials.size() || materials[slot] != triangle.material) {
        slot = std::ranges::find(materials, triangle.material) - materials.begin();
        materials.resize(std::max(materials.size(), slot + 1), triangle.material);
      }
      corners_.resize(std::max(corners_.size(), slot + 1));
      corners_[slot].insert(corners_[slot].end(), triangle.corners.begin(), triangle.corners.end());
    }
    for (slot = 0; slot < corners_.size(); ++slot) {
      if (!corners_[slot].empty()) {
        SceneMesh& mesh = meshes_[{instance.terminal, slot}];
        mesh.material = materials[slot];
        weld(corners_[slot], index, mesh);
        corners_[slot].clear();
      }
    }
  }

 private:
  /// Adds triangles, given by three corners each, with equal corners as one vertex.
  void weld(const std::vector<MeshVertex>& corners, std::uint32_t instance, SceneMesh& mesh) {
    static_assert(sizeof(MeshVertex) == 8 * sizeof(float), "they are compared by their bytes");
    remap_.resize(corners.size());
    const std::size_t count = meshopt_generateVertexRemap(
        remap_.data(), nullptr, corners.size(), corners.data(), corners.size(), sizeof(MeshVertex));
    const std::size_t first = mesh.vertices.size();
    mesh.vertices.resize(first + count);
    mesh.sources.resize(first + count, {instance});
    for (std::size_t i = 0; i < corners.size(); ++i) {
      mesh.vertices[first + remap_[i]] = corners[i];
      mesh.indices.push_back(static_cast<std::uint32_t>(first + remap_[i]));
    }
  }

  const Elements& elements_;
  SceneMeshes& meshes_;
  /// For each terminal, in the order in which they were met.
  std::map<std::uint32_t, std::vector<std::shared_ptr<const Material>>> materials_;
  /// Of the instance in hand, for each of those.
  std::vector<std::vector<MeshVertex>> corners_;
  std::vector<unsigned> remap_;
};

}  // namespace

std::size_t Scene::triangleCount() const {
  std::size_t count = 0;
  for (const SceneMesh& mesh : meshes) {
    count += mesh.indices.size() / 3;
  }
  return count;
}

Scene realise(const Elements& elements, const SceneDetail& detail) {
  SceneMeshes meshes;
  PatchMesher patches(elements, detail, meshes);
  PartMesher parts(elements, meshes);

  std::size_t triangles = 0;
  for (const Instance& instance : elements.instances) {
    triangles += std::visit(
        Overloaded{[&](const PhotoPatch&) { return patches.triangleCount(instance.terminal); },
                   [](const MeshPart& part) { return part.shape->triangles.size(); }},
        elements.terminalOf(instance).form);
  }
  checkTriangleCount(static_cast<double>(triangles));

  for (std::uint32_t i = 0; i < elements.instances.size(); ++i) {
    std::visit(Overloaded{[&](const PhotoPatch&) { patches.add(i); },
                          [&](const MeshPart&) { parts.add(i); }},
               elements.terminalOf(elements.instances[i]).form);
  }
  patches.finish();

  Scene scene;
  for (auto& [key, mesh] : meshes) {
    if (!mesh.indices.empty()) {
      mesh.terminal = key.first;
      scene.meshes.push_back(std::move(mesh));
    }
  }
  return scene;
}

}  // namespace mullion::inline core
