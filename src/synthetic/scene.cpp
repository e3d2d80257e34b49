#include "synthetic/scene.h"

#include <utility>

namespace mullion::synthetic {

MaterialId Scene::add(Material material) {
  materials.push_back(std::move(material));
  return static_cast<MaterialId>(materials.size() - 1);
}

void Scene::addPolygon(const std::vector<Vec3>& corners, MaterialId material) {
  const auto first = static_cast<std::uint32_t>(vertices.size());
  for (const Vec3& corner : corners) {
    vertices.push_back({static_cast<float>(corner.x()), static_cast<float>(corner.y()),
                        static_cast<float>(corner.z())});
  }
  for (std::uint32_t index = 2; index < corners.size(); ++index) {
    triangles.push_back({{first, first + index - 1, first + index}, material, first});
  }
}

}  // namespace mullion::synthetic
