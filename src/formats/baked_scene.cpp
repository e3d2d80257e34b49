#include "formats/baked_scene.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/random.h"
#include "core/elements/storeys.h"
#include "core/image/picture_file.h"

namespace mullion::formats {
namespace {

/// Each is a draw call more for each building.
constexpr std::size_t most_flat_variants = 2;

/// It is named after the terminal, so that other programs show the labels as groups.
Material materialOf(const Elements& elements, const SceneMesh& mesh) {
  const Terminal& terminal = (*elements.terminals)[mesh.terminal];
  const Material material =
      mesh.material ? *mesh.material : Material{.sizing = terminal.sizing, .is_two_sided = false};
  return namedForExport(material, material.name.empty() ? terminal.name : material.name);
}

/// Counted from the ground, with the roof last; and its name.
std::pair<std::size_t, std::string> floorOf(const Elements& elements,
                                            const std::vector<Storey>& storeys,
                                            std::size_t instance, std::size_t face) {
  if (face < elements.faces.size() &&
      (elements.faces[face].face.isRoof() || elements.faces[face].face.surface == Surface::gable)) {
    return {storeys.size() + 1, "roof"};
  }
  if (storeys.empty()) {
    return {0, "body"};
  }
  const std::size_t floor = storeyAt(storeys, elements.instances[instance].centre().z()) + 1;
  return {floor, fmt::format("floor {}", floor)};
}

}  // namespace

Material namedForExport(Material material, const std::string& stem) {
  std::uint64_t hash = static_cast<std::uint64_t>(material.sizing) +
                       (material.is_two_sided ? 4 : 0) + material.picture.digest() +
                       scramble(material.normal_map.digest());
  if (!material.picture.empty()) {
    material.rgb = Vec3::Ones();
  }
  for (const double value : {material.rgb.x(), material.rgb.y(), material.rgb.z(), material.opacity,
                             material.roughness, material.metallic, material.transmission}) {
    hash = scramble(hash + static_cast<std::uint64_t>(1000 * value));
  }
  material.name = fmt::format("{}_{:010x}", safeName(stem), hash >> 24U);
  // No format blends views, and each part would copy the list.
  material.blended_views = {};
  return material;
}

std::string fileNameOf(const EncodedPicture& picture) {
  return fmt::format("{:016x}.{}", picture.digest(), keptFormatOf(picture));
}

std::string BakedBuilding::nameOf(const BakedPart& part) const {
  return part.floor.empty() ? name : fmt::format("{} {} {}", name, part.floor, part.group);
}

CellMeshes::CellMeshes(const Elements& elements, const SceneDetail& detail)
    : elements_(elements),
      meshes_(realise(elements, detail).meshes),
      runs_(elements.instances.size()) {
  for (std::size_t index = 0; index < meshes_.size(); ++index) {
    const SceneMesh& mesh = meshes_[index];
    materials_.push_back(materialOf(elements, mesh));
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
      std::vector<Run>& runs = runs_[mesh.sources[mesh.indices[i]].instance];
      if (runs.empty() || runs.back().mesh != index || runs.back().end != i) {
        runs.push_back({index, i});
      }
      runs.back().end = i + 3;
    }
  }
}

Eigen::Isometry3d CellMeshes::poseOf(std::size_t instance) const {
  const Instance& cell = elements_.instances[instance];
  const Vec3 x = cell.x.cast<double>().normalized();
  const Vec3 z = x.cross(cell.y.cast<double>()).normalized();
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  if (z.norm() > 0.5) {
    pose.linear() << x, z.cross(x), z;
  }
  pose.translation() = cell.origin.cast<double>();
  return pose;
}

void CellMeshes::append(const Run& run, const Eigen::Isometry3d& move, BakedMesh& mesh) const {
  const Material& material = materials_[run.mesh];
  const auto known = std::ranges::find_if(mesh, [&](const BakedPrimitive& primitive) {
    return primitive.material.name == material.name;
  });
  BakedPrimitive& primitive =
      known != mesh.end() ? *known : mesh.emplace_back(BakedPrimitive{material});
  const auto indices = std::span(meshes_[run.mesh].indices).subspan(run.first, run.end - run.first);
  const auto [least, greatest] = std::ranges::minmax(indices);
  constexpr std::uint32_t unused = ~0U;
  std::vector<std::uint32_t> places(greatest - least + 1, unused);
  for (const std::uint32_t index : indices) {
    std::uint32_t& place = places[index - least];
    if (place == unused) {
      place = static_cast<std::uint32_t>(primitive.vertices.size());
      const MeshVertex& vertex = meshes_[run.mesh].vertices[index];
      primitive.vertices.push_back({(move * vertex.position.cast<double>()).cast<float>(),
                                    move.linear().cast<float>() * vertex.normal, vertex.uv});
    }
    primitive.indices.push_back(place);
  }
}

bool CellMeshes::isOwn(const Run& run, std::size_t instance) const {
  return meshes_[run.mesh].terminal == elements_.instances[instance].terminal;
}

BakedMesh CellMeshes::meshOf(std::size_t instance, bool own_only) const {
  const Eigen::Isometry3d move = poseOf(instance).inverse();
  BakedMesh mesh;
  for (const Run& run : runs_[instance]) {
    if (!own_only || isOwn(run, instance)) {
      append(run, move, mesh);
    }
  }
  return mesh;
}

BakedBuilding CellMeshes::partsOf(const std::vector<std::size_t>& instances) const {
  // A repeating picture lies differently on each cell, so only the others can be alike.
  std::map<std::size_t, std::uint64_t> prints;
  std::map<std::uint64_t, std::size_t> counts;
  for (const std::size_t i : instances) {
    const Terminal& terminal = (*elements_.terminals)[elements_.instances[i].terminal];
    if (const BakedMesh mesh = terminal.part() != nullptr || terminal.sizing == Sizing::fixed
                                   ? meshOf(i, true)
                                   : BakedMesh();
        !mesh.empty()) {
      ++counts[prints[i] = fingerprintOf(mesh, true)];
    }
  }
  BakedBuilding building;
  const std::vector<Storey> storeys = knownStoreysOf(elements_);
  const std::vector<std::size_t> faces = elements_.facesOfInstances();
  std::map<std::uint64_t, std::size_t> shared;
  std::map<std::pair<std::size_t, std::uint32_t>, std::size_t> merged;
  std::multimap<std::pair<std::size_t, std::uint32_t>, BakedPart> parts;
  for (const std::size_t i : instances) {
    const auto [level, floor] = floorOf(elements_, storeys, i, faces[i]);
    const std::pair key(level, elements_.instances[i].terminal);
    const std::string& group = (*elements_.terminals)[key.second].name;
    const bool is_shared = prints.contains(i) && counts[prints[i]] > 1;
    if (is_shared) {
      if (shared.try_emplace(prints[i], building.meshes.size()).second) {
        building.meshes.push_back(meshOf(i, true));
      }
      parts.emplace(key, BakedPart{floor, group, shared[prints[i]], poseOf(i)});
    }
    for (const Run& run : runs_[i]) {
      if (is_shared && isOwn(run, i)) {
        continue;
      }
      const std::pair wearer(level, meshes_[run.mesh].terminal);
      if (merged.try_emplace(wearer, building.meshes.size()).second) {
        parts.emplace(wearer,
                      BakedPart{floor, (*elements_.terminals)[wearer.second].name, merged[wearer]});
        building.meshes.emplace_back();
      }
      append(run, Eigen::Isometry3d::Identity(), building.meshes[merged[wearer]]);
    }
  }
  for (auto& [key, part] : parts) {
    building.parts.push_back(std::move(part));
  }
  return building;
}

std::uint64_t fingerprintOf(const BakedMesh& mesh, bool with_pictures_places) {
  std::uint64_t hash = 0;
  // Round numbers are common, so the steps lie off them.
  const auto add = [&](float value) {
    hash = scramble(hash + static_cast<std::uint64_t>(std::llround(1000 * value + 0.137)));
  };
  for (const BakedPrimitive& primitive : mesh) {
    hash += std::hash<std::string>()(primitive.material.name);
    for (const std::uint32_t index : primitive.indices) {
      std::ranges::for_each(primitive.vertices[index].position, add);
      if (with_pictures_places) {
        std::ranges::for_each(primitive.vertices[index].uv, add);
      }
    }
  }
  return hash;
}

BakedBuilding bakeBuilding(const std::string& name, const Elements& elements, Detail detail) {
  BakedBuilding building;
  if (detail == Detail::full) {
    std::vector<std::size_t> all(elements.instances.size());
    std::iota(all.begin(), all.end(), 0);
    building = CellMeshes(elements).partsOf(all);
  } else {
    BakedMesh whole;
    for (SceneMesh& mesh :
         realise(elements, {.is_flat = true, .most_variants = most_flat_variants}).meshes) {
      whole.push_back(
          {materialOf(elements, mesh), std::move(mesh.vertices), std::move(mesh.indices)});
    }
    building.parts.resize(whole.empty() ? 0 : 1);
    building.meshes.resize(building.parts.size(), whole);
  }
  building.name = name;
  return building;
}

Eigen::Isometry3d fileFromSite(UpAxis up, double ground_m) {
  Eigen::Isometry3d move = Eigen::Isometry3d::Identity();
  if (up == UpAxis::y) {
    move.linear() << 1, 0, 0, 0, 0, 1, 0, -1, 0;
  }
  return move.translate(ground_m * Vec3::UnitZ());
}

std::string safeName(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0 && c != '-'; }, '_');
  return name;
}

}  // namespace mullion::formats
