#include "support/meshes.h"

#include <algorithm>

#include "capture/mesh/mesh_rules.h"
#include "core/base/files.h"
#include "support/folders.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

Soup inMaterial(Soup soup, const std::string& material) {
  std::erase_if(soup, [&](const Triangle& triangle) {
    return !material.empty() && triangle.material->name != material;
  });
  return soup;
}

bool isNear(const Triangle& triangle, const Vec3& point, double within_m) {
  const Vec3 normal = triangle.span().normalized();
  bool is_near = !normal.isZero() && std::abs(normal.dot(point - triangle.at(0))) < within_m;
  for (int i = 0; i < 3 && is_near; ++i) {
    const Vec3 along = (triangle.at((i + 1) % 3) - triangle.at(i)).normalized();
    is_near = along.cross(point - triangle.at(i)).dot(normal) > -within_m;
  }
  return is_near;
}

double shareNear(const Soup& own, const Soup& other, double within_m) {
  constexpr int samples = 400;
  const double total = areaOf(own);
  double passed = 0;
  int taken = 0;
  int near = 0;
  for (const Triangle& triangle : own) {
    passed += triangle.span().norm();
    for (; (taken + 0.5) * total < passed * samples; ++taken) {
      const Vec3 point = 0.4 * triangle.centre() + 0.6 * triangle.at(taken % 3);
      near += static_cast<int>(std::ranges::any_of(
          other, [&](const Triangle& like) { return isNear(like, point, within_m); }));
    }
  }
  return static_cast<double>(near) / taken;
}

}  // namespace

std::filesystem::path writeHall(const std::filesystem::path& folder,
                                const synthetic::MeshHall& hall) {
  writeFile(folder / "hall.mtl", synthetic::hallMaterials());
  writeFile(folder / "hall.obj", objOf(hall));
  return folder / "hall.obj";
}

Building hallBuilding(const synthetic::MeshHall& hall, MeshReport* report) {
  const ScratchFolder folder;
  MeshReport own;
  return workflows::buildingFromMesh(writeHall(folder.path(), hall), {},
                                     report != nullptr ? *report : own);
}

mesh::Assembly partsOf(const Building& building) {
  return mesh::assemblyOf(solidsOf(building), building.style.value());
}

double areaOf(const Soup& soup, const std::string& material) {
  double area = 0;
  for (const Triangle& triangle : inMaterial(soup, material)) {
    area += triangle.span().norm();
  }
  return area;
}

std::vector<Box3> patchesOf(const Soup& soup, const std::string& material) {
  const Soup own = inMaterial(soup, material);
  std::vector<Box3> boxes;
  std::ranges::transform(
      mesh::Topology(own).connectedPieces(), std::back_inserter(boxes),
      [&](const mesh::Indices& patch) { return boundsOf(mesh::subset(own, patch)); });
  return boxes;
}

double agreementOf(Soup one, Soup other, double within_m) {
  for (Soup* soup : {&one, &other}) {
    transform(*soup, Eigen::Affine3d(Eigen::Translation3d(-boundsOf(*soup).center())));
  }
  return std::min(shareNear(one, other, within_m), shareNear(other, one, within_m));
}

}  // namespace mullion::test
