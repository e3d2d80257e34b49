#include "formats/baked_scene.h"

#include <algorithm>
#include <numeric>

#include "core/base/random.h"
#include "core/image/picture_file.h"

namespace mullion {
namespace {

/// Each is a draw call more for each building.
constexpr std::size_t most_flat_variants = 2;

/// It is named after the terminal, so that other programs show the labels as groups.
BakedMaterial materialOf(const Model& model, const Mesh& mesh) {
  const Terminal& terminal = (*model.terminals)[mesh.terminal];
  BakedMaterial material{.sizing = terminal.sizing, .rgb = MeshMaterial().rgb};
  if (mesh.material) {
    material = {.picture = {mesh.material, &mesh.material->picture},
                .sizing = Sizing::variable,
                .rgb = mesh.material->rgb,
                .opacity = mesh.material->opacity,
                .is_two_sided = true};
  } else if (const View* view = bestView(terminal, mesh.variant)) {
    material.picture = {model.terminals, &view->picture};
  }
  return std::move(material).named(
      mesh.material && !mesh.material->name.empty() ? mesh.material->name : terminal.name);
}

/// Counted from the ground, with the roof last; and its name.
std::pair<std::size_t, std::string> floorOf(const Model& model, std::size_t instance,
                                            std::size_t face) {
  const std::vector<double>& levels = model.floor_levels_m;
  if (face < model.faces.size() &&
      (model.faces[face].face.isRoof() || model.faces[face].face.surface == Surface::gable)) {
    return {levels.size() + 1, "roof"};
  }
  if (levels.empty()) {
    return {0, "body"};
  }
  const Instance& cell = model.instances[instance];
  const double middle = cell.origin.z() + (cell.x.z() + cell.y.z()) / 2;
  const auto floor =
      std::max<std::size_t>(std::ranges::upper_bound(levels, middle) - levels.begin(), 1);
  return {floor, fmt::format("floor {}", floor)};
}

}  // namespace

BakedMaterial BakedMaterial::named(const std::string& stem) && {
  std::uint64_t hash = static_cast<std::uint64_t>(sizing) + (is_two_sided ? 4 : 0);
  if (picture && !picture->empty()) {
    const std::size_t content = std::hash<std::string>()(*picture);
    picture_name = fmt::format("{:016x}.{}", content, keptFormatOf(*picture));
    rgb = Vec3::Ones();
    hash += content;
  } else {
    picture.reset();
  }
  for (const double value : {rgb.x(), rgb.y(), rgb.z(), opacity}) {
    hash = scramble(hash + static_cast<std::uint64_t>(1000 * value));
  }
  name = fmt::format("{}_{:010x}", safeName(stem), hash >> 24U);
  return std::move(*this);
}

std::string BakedBuilding::nameOf(const BakedPart& part) const {
  return part.floor.empty() ? name : fmt::format("{} {} {}", name, part.floor, part.group);
}

CellMeshes::CellMeshes(const Model& model)
    : model_(model), meshes_(tessellate(model)), runs_(model.instances.size()) {
  for (std::size_t index = 0; index < meshes_.size(); ++index) {
    const Mesh& mesh = meshes_[index];
    materials_.push_back(materialOf(model, mesh));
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
  const Instance& cell = model_.instances[instance];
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
  const BakedMaterial& material = materials_[run.mesh];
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
  return meshes_[run.mesh].terminal == model_.instances[instance].terminal;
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
    const Terminal& terminal = (*model_.terminals)[model_.instances[i].terminal];
    if (const BakedMesh mesh =
            terminal.shape || terminal.sizing == Sizing::fixed ? meshOf(i, true) : BakedMesh();
        !mesh.empty()) {
      ++counts[prints[i] = fingerprintOf(mesh, true)];
    }
  }
  BakedBuilding building;
  const std::vector<std::size_t> faces = model_.facesOfInstances();
  std::map<std::uint64_t, std::size_t> shared;
  std::map<std::pair<std::size_t, std::uint32_t>, std::size_t> merged;
  std::multimap<std::pair<std::size_t, std::uint32_t>, BakedPart> parts;
  for (const std::size_t i : instances) {
    const auto [level, floor] = floorOf(model_, i, faces[i]);
    const std::pair key(level, model_.instances[i].terminal);
    const std::string& group = (*model_.terminals)[key.second].name;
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
                      BakedPart{floor, (*model_.terminals)[wearer.second].name, merged[wearer]});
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

Baker::Terminals Baker::flattened(const Terminals& terminals) {
  const std::scoped_lock lock(mutex_);
  Terminals& flat = flattened_[terminals];
  if (!flat) {
    std::vector<Terminal> copies = *terminals;
    for (Terminal& terminal : copies) {
      if (!terminal.shape && (!terminal.relief.isBold() || terminal.kind != CellKind::trim)) {
        terminal.relief = {};
      }
      terminal.relief.panels.clear();
      terminal.variants.resize(std::min(terminal.variants.size(), most_flat_variants));
    }
    flat = std::make_shared<std::vector<Terminal>>(std::move(copies));
  }
  return flat;
}

BakedBuilding Baker::bake(const std::string& name, Model model) {
  BakedBuilding building;
  if (detail_ == Detail::full) {
    std::vector<std::size_t> all(model.instances.size());
    std::iota(all.begin(), all.end(), 0);
    building = CellMeshes(model).partsOf(all);
  } else {
    model.terminals = flattened(model.terminals);
    BakedMesh whole;
    for (Mesh& mesh : tessellate(model)) {
      whole.push_back({materialOf(model, mesh), std::move(mesh.vertices), std::move(mesh.indices)});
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

}  // namespace mullion
