#pragma once

#include <string>
#include <vector>

#include "core/scene/scene.h"
#include "mullion/export.h"

// What every mesh format needs: triangles with one picture a material. Z is up.

namespace mullion::formats {

/// With a name that begins with `stem`, is the same for the same material, and is safe in any
/// format. Its colour is white under a picture.
Material namedForExport(Material material, const std::string& stem);

/// Made from the picture's content.
std::string fileNameOf(const EncodedPicture& picture);

struct BakedPrimitive {
  Material material;
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
};

using BakedMesh = std::vector<BakedPrimitive>;

struct BakedPart {
  /// Both are empty if the building is one part.
  std::string floor;
  std::string group;
  /// An index of the building's meshes.
  std::size_t mesh = 0;
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
};

struct BakedBuilding {
  std::string name;
  std::vector<BakedMesh> meshes;
  /// Those of a floor are together.
  std::vector<BakedPart> parts;

  std::string nameOf(const BakedPart& part) const;
};

/// A model's triangles, by the instance that they come from.
class CellMeshes {
 public:
  explicit CellMeshes(const Elements& elements, const SceneDetail& detail = {});

  /// From an instance's own frame, which is square and in metres.
  Eigen::Isometry3d poseOf(std::size_t instance) const;
  /// In that frame. With `own_only`, less the reveals that wear another terminal's material.
  BakedMesh meshOf(std::size_t instance, bool own_only) const;
  /// These instances in parts by floor and group. Those that are alike share a mesh.
  BakedBuilding partsOf(const std::vector<std::size_t>& instances) const;

 private:
  /// Some of the triangles of one of the meshes.
  struct Run {
    std::size_t mesh = 0;
    std::size_t first = 0;
    std::size_t end = 0;
  };
  void append(const Run& run, const Eigen::Isometry3d& move, BakedMesh& mesh) const;
  bool isOwn(const Run& run, std::size_t instance) const;

  const Elements& elements_;
  std::vector<SceneMesh> meshes_;
  std::vector<Material> materials_;
  std::vector<std::vector<Run>> runs_;
};

/// Equal for meshes that are the same to the millimetre.
std::uint64_t fingerprintOf(const BakedMesh& mesh, bool with_pictures_places);

BakedBuilding bakeBuilding(const std::string& name, const Elements& elements, Detail detail);

/// To a file's frame, which is raised by `ground_m`.
Eigen::Isometry3d fileFromSite(UpAxis up, double ground_m);

/// `name` with all but letters, digits and `-` replaced by `_`.
std::string safeName(std::string name);

}  // namespace mullion::formats
