#include <fmt/format.h>

#include <algorithm>

#include "formats/cga_splits.h"
#include "formats/export_job.h"
#include "formats/mesh_writer.h"

namespace mullion::formats {
namespace {

const std::vector<std::string> notes{
    "floors, fit and choose are rewritten: each wall is plain splits, with repeats where its cells "
    "repeat.",
    "Relief, mitres, verge, curve, row, ring, flip and cut cells are baked into assets, with one "
    "picture for each group.",
    "The start rule Building is the building as it stands; Mass dresses any other shape."};

Box3 boundsOf(const BakedMesh& mesh) {
  Box3 bounds;
  for (const BakedPrimitive& primitive : mesh) {
    for (const MeshVertex& vertex : primitive.vertices) {
      bounds.extend(vertex.position.cast<double>());
    }
  }
  return bounds;
}

/// Those that turn a scope by this. Each is about one of its own axes, so their order is clear.
std::string turnsOf(const Mat3& rotation) {
  constexpr std::array axes{1, 0, 2};
  Vec3 angles = degrees(1) * rotation.eulerAngles(axes[0], axes[1], axes[2]);
  if (std::abs(angles[1]) > 90) {
    angles = Vec3(angles[0] + 180, 180 - angles[1], angles[2] + 180);  // The same, more simply.
  }
  std::string text;
  for (int i = 0; i < 3; ++i) {
    if (const Vec3 turn = (std::remainder(angles[i], 360) * Vec3::Unit(axes[i])).array() + 0.0;
        turn.norm() > 1e-4) {
      text += fmt::format("rotate(rel, scope, {:.4f}) ", fmt::join(turn, ", "));
    }
  }
  return text;
}

class CgaWriter {
 public:
  /// `bounds` are those of all the blocks.
  CgaWriter(ExportJob& job, const Box3& bounds)
      : job_(job),
        bounds_(bounds),
        folder_(job.path.parent_path() / (companionStem(job.path) + "_assets")),
        pictures_(job.files, folder_ / "textures"),
        start_from_site_(fileFromSite(UpAxis::y, 0) * Eigen::Translation3d(-bounds.min().x(),
                                                                           -bounds.max().y(),
                                                                           -bounds.min().z())) {
    makeCompanionFolder(job.files, folder_);
    job.files.add(folder_ / "face.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
  }

  void add(const Elements& elements) {
    const CellMeshes cells(elements, {.most_variants = 1});
    std::vector<bool> is_split(elements.instances.size());
    for (const DressedFace& dressed : elements.faces) {
      addFace(elements, dressed, cells, is_split);
    }
    std::vector<std::size_t> rest;
    for (std::size_t i = 0; i < is_split.size(); ++i) {
      if (!is_split[i]) {
        rest.push_back(i);
      }
    }
    const BakedBuilding baked = cells.partsOf(rest);
    std::vector<std::string> rules(baked.meshes.size());
    for (const BakedPart& part : baked.parts) {
      if (const BakedMesh& mesh = baked.meshes[part.mesh]; rules[part.mesh].empty()) {
        const Box3 box = boundsOf(mesh);
        rules[part.mesh] = book_.ruleFor(
            part.group, fmt::format("t({:.4f}) s({:.4f}) i(\"{}\")", fmt::join(box.min(), ", "),
                                    fmt::join(Vec3(box.sizes().cwiseMax(0.001)), ", "),
                                    assetOf(part.group, mesh, true)));
      }
      place(part.pose, rules[part.mesh]);
    }
  }

  void finish() {
    const Vec3 size = bounds_.sizes();
    std::string text = "version \"2023.0\"\n\n// Written by Mullion, in metres.\n";
    for (const std::string& note : notes) {
      text += fmt::format("// {}\n", note);
    }
    text += fmt::format(
        "// For a lot, add: Lot --> extrude(20) Mass\n\n"
        "// The box about the building, as it stood in its project.\n"
        "const width = {:.4f}\nconst depth = {:.4f}\nconst height = {:.4f}\n"
        "const middle_east = {:.4f}\nconst middle_north = {:.4f}\nconst ground = {:.4f}\n\n"
        "@StartRule\nBuilding --> alignScopeToAxes(y){}\n\n",
        size.x(), size.y(), size.z(), bounds_.center().x(), bounds_.center().y(), bounds_.min().z(),
        placements_.empty() ? " NIL" : placements_);
    if (!wall_.second.empty()) {
      text += fmt::format("@StartRule\nMass --> comp(f) {{ side : {} | all : {} }}\n\n",
                          wall_.second, roof_.second.empty() ? "NIL" : roof_.second);
    }
    job_.files.add(folder_ / "materials.mtl", materials_);
    job_.files.add(job_.path, text + book_.text());
    job_.report.notes = notes;
  }

 private:
  /// The rule of the largest so far, and its area.
  using Largest = std::pair<double, std::string>;

  static std::string projected(const std::string& rule) {
    return "setupProjection(0, scope.xy, 1, 1) " + rule;
  }

  void place(const Eigen::Isometry3d& pose, const std::string& rest) {
    const Eigen::Isometry3d own = start_from_site_ * pose;
    placements_ += fmt::format("\n  [ t({:.4f}) {}{} ]", fmt::join(Vec3(own.translation()), ", "),
                               turnsOf(own.linear()), rest);
  }

  std::string assetOf(const std::string& group, const BakedMesh& mesh, bool with_pictures_places) {
    std::string& name = assets_[fingerprintOf(mesh, with_pictures_places)];
    if (name.empty()) {
      name = fmt::format("{}_{}.obj", safeName(group), assets_.size());
      std::string text = "mtllib materials.mtl\n";
      std::size_t first_vertex = 1;
      for (const BakedPrimitive& primitive : mesh) {
        text += objLinesOf(primitive, first_vertex);
        if (known_materials_.insert(primitive.material.name).second) {
          materials_ += mtlLinesOf(primitive.material, pictures_);
        }
      }
      job_.files.add(folder_ / name, text);
    }
    return folder_.filename().string() + "/" + name;
  }

  std::string textureRuleOf(const Terminal& terminal, const Material& material) {
    return book_.ruleFor(terminal.name,
                         fmt::format("texture(\"{}/{}\") projectUV(0) scaleUV(0, {:.6f}, {:.6f})",
                                     folder_.filename().string(), pictures_.add(material.picture),
                                     1 / terminal.size_m.x(), 1 / terminal.size_m.y()));
  }

  static bool isPlainMaterial(const Terminal& terminal, const BakedMesh& mesh) {
    return terminal.patch() != nullptr && terminal.sizing == Sizing::variable &&
           terminal.patch()->relief == Relief() && mesh.size() == 1 &&
           !mesh.front().material.picture.empty();
  }

  std::string ruleOf(const Terminal& terminal, const BakedMesh& mesh, const Vec2& size) {
    if (isPlainMaterial(terminal, mesh)) {
      return textureRuleOf(terminal, mesh.front().material);
    }
    const Box3 box = boundsOf(mesh);
    // A mitre reaches as far past a cell of any size.
    const Vec2 excess = box.sizes().head<2>() - size;
    return book_.ruleFor(
        terminal.name,
        fmt::format("t({:.4f}) s(scope.sx {:+.4f}, scope.sy {:+.4f}, {:.4f}) i(\"{}\")",
                    fmt::join(box.min(), ", "), excess.x(), excess.y(), box.sizes().z(),
                    assetOf(terminal.name, mesh, false)));
  }

  void addFace(const Elements& elements, const DressedFace& dressed, const CellMeshes& cells,
               std::vector<bool>& is_split) {
    const Face& face = dressed.face;
    std::vector<RuledCell> ruled;
    std::vector<std::size_t> members;
    for (std::size_t i = dressed.first; i < dressed.end && dressed.is_flat; ++i) {
      const Instance& instance = elements.instances[i];
      const Terminal& terminal = (*elements.terminals)[instance.terminal];
      const BakedMesh mesh = cells.meshOf(i, false);
      if (face.isRoof() && face.area() > roof_.first && isPlainMaterial(terminal, mesh)) {
        roof_ = {face.area(), projected(textureRuleOf(terminal, mesh.front().material))};
      }
      if (instance.outline != Instance::whole || mesh.empty() ||
          face.frame.x.dot(instance.x.normalized().cast<double>()) < 0.99999) {
        continue;
      }
      const Vec2 corner = face.frame.toPlane(instance.origin.cast<double>());
      const Vec2 size(instance.x.norm(), instance.y.norm());
      ruled.push_back({{corner, corner + size},
                       ruleOf(terminal, mesh, size),
                       {variesAlong(terminal.sizing, 0), variesAlong(terminal.sizing, 1)}});
      members.push_back(i);
    }
    const std::optional<std::string> rule = splitInto(ruled, {Vec2::Zero(), face.size}, book_);
    if (!rule || ruled.empty()) {
      return;
    }
    for (const std::size_t i : members) {
      is_split[i] = true;
    }
    const std::string wall = book_.ruleFor("Face", projected(*rule));
    // The door's wall would put a door on every side.
    const double worth = face.area() * (face.entrance ? 0.1 : 1);
    if (face.surface == Surface::side && members.size() == dressed.end - dressed.first &&
        worth > wall_.first) {
      wall_ = {worth, wall};
    }
    Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
    pose.linear() << face.frame.x, face.frame.y, face.frame.normal;
    pose.translation() = face.frame.origin;
    place(pose, fmt::format("s({:.4f}, {:.4f}, 0) i(\"{}/face.obj\") {}", face.size.x(),
                            face.size.y(), folder_.filename().string(), wall));
  }

  ExportJob& job_;
  Box3 bounds_;
  std::filesystem::path folder_;
  PictureFolder pictures_;
  /// The first scope has y up, and begins at the back left corner.
  Eigen::Isometry3d start_from_site_;
  CgaRules book_;
  std::string placements_;
  std::map<std::uint64_t, std::string> assets_;
  std::string materials_;
  std::set<std::string> known_materials_;
  Largest wall_;
  Largest roof_;
};

}  // namespace

void writeCga(ExportJob& job) {
  const std::vector<SiteBuilding> buildings = job.allBuildings("CGA");
  Box3 bounds;
  for (const SiteBuilding& building : buildings) {
    bounds.extend(boundsOf(building.elements.solids));
  }
  CgaWriter writer(job, bounds);
  for (const SiteBuilding& building : buildings) {
    writer.add(building.elements);
  }
  writer.finish();
}

}  // namespace mullion::formats
