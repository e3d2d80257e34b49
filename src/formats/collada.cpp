#include <fmt/format.h>

#include "formats/mesh_writer.h"

namespace mullion::formats {
namespace {

std::string sourceOf(const std::string& id, const std::vector<float>& numbers,
                     std::string_view axes) {
  std::string parameters;
  for (const char axis : axes) {
    parameters += fmt::format(R"(<param name="{}" type="float"/>)", axis);
  }
  return fmt::format(
      R"(<source id="{0}"><float_array id="{0}-a" count="{1}">{2}</float_array><technique_common>)"
      R"(<accessor source="#{0}-a" count="{3}" stride="{4}">{5}</accessor></technique_common></source>)",
      id, numbers.size(), fmt::join(numbers, " "), numbers.size() / axes.size(), axes.size(),
      parameters);
}

/// COLLADA 1.4 wants a name to be one word, which starts with no digit or dash.
std::string wordOf(const std::string& name) {
  const bool starts_well = !name.empty() && name.find_first_of("0123456789-") != 0;
  return (starts_well ? "" : "_") + xmlOf(safeName(name));
}

std::string startOfNode(const std::string& name, const Eigen::Isometry3d& pose) {
  const Eigen::Matrix4d rows = pose.matrix().transpose();
  return fmt::format(R"(<node name="{}"><matrix>{}</matrix>)", wordOf(name),
                     fmt::join(rows.data(), rows.data() + rows.size(), " "));
}

class ColladaWriter : public MeshWriter {
 public:
  ColladaWriter(UpAxis up, double ground_m, PictureFolder& pictures)
      : MeshWriter(up, ground_m), pictures_(pictures) {}

  void add(const BakedBuilding& building) override {
    std::vector<std::string> instances(building.meshes.size());
    Spool& nodes = libraries_["visual_scenes"];
    nodes.add(startOfNode(building.name, Eigen::Isometry3d::Identity()));
    std::string floor;
    for (const BakedPart& part : building.parts) {
      if (instances[part.mesh].empty()) {
        instances[part.mesh] = addGeometry(building.meshes[part.mesh]);
      }
      if (part.floor.empty()) {
        nodes.add(instances[part.mesh]);
        continue;
      }
      if (part.floor != floor) {
        nodes.add(floor.empty() ? "" : "</node>\n");
        floor = part.floor;
        nodes.add(
            startOfNode(fmt::format("{} {}", building.name, floor), Eigen::Isometry3d::Identity()));
      }
      nodes.add(fmt::format("{}{}</node>\n", startOfNode(building.nameOf(part), inFile(part.pose)),
                            instances[part.mesh]));
    }
    nodes.add(floor.empty() ? "</node>\n" : "</node></node>\n");
  }

  void addCamera(const SiteCamera& shot) override {
    const Lens& lens = shot.camera.lens;
    const std::string id = newId();
    libraries_["cameras"].add(fmt::format(
        R"(<camera id="{}"><optics><technique_common><perspective><xfov>{}</xfov>)"
        "<aspect_ratio>{}</aspect_ratio><znear>0.1</znear><zfar>10000</zfar></perspective>"
        "</technique_common></optics></camera>\n",
        id, degrees(2 * std::atan(lens.width / 2.0 / lens.focal_px)),
        static_cast<double>(lens.width) / lens.height));
    libraries_["visual_scenes"].add(fmt::format("{}<instance_camera url=\"#{}\"/></node>\n",
                                                startOfNode(shot.name, inFile(shot.camera.pose)),
                                                id));
  }

  void finish(OutputFiles& files, const std::filesystem::path& path) override {
    // The format asks for one, but the same input is to give the same bytes.
    constexpr std::string_view fixed_date = "2000-01-01T00:00:00Z";
    Spool text(fmt::format(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
        R"(<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">)"
        "\n<asset><contributor><authoring_tool>Mullion</authoring_tool></contributor>"
        "<created>{0}</created><modified>{0}</modified>"
        "<unit name=\"meter\" meter=\"1\"/><up_axis>{1}_UP</up_axis></asset>\n",
        fixed_date, up() == UpAxis::y ? 'Y' : 'Z'));
    for (const char* name :
         {"cameras", "images", "effects", "materials", "geometries", "visual_scenes"}) {
      const bool is_scene = std::string_view(name) == "visual_scenes";
      if (libraries_.contains(name)) {
        text.add(
            fmt::format("<library_{}>{}\n", name, is_scene ? R"(<visual_scene id="scene">)" : ""));
        libraries_[name].read([&](std::string_view piece) { text.add(piece); });
        text.add(fmt::format("{}</library_{}>\n", is_scene ? "</visual_scene>" : "", name));
      }
    }
    text.add("<scene><instance_visual_scene url=\"#scene\"/></scene>\n</COLLADA>\n");
    files.add(path, {&text});
  }

 private:
  std::string newId() { return fmt::format("id{}", ++ids_); }

  const std::string& idOf(const Material& material) {
    std::string& id = materials_[material.name];
    if (!id.empty()) {
      return id;
    }
    id = newId();
    std::string sampler;
    std::string diffuse = fmt::format("<color>{:.4f} 1</color>", fmt::join(material.rgb, " "));
    if (!material.picture.empty()) {
      libraries_["images"].add(fmt::format("<image id=\"{}-i\"><init_from>{}</init_from></image>\n",
                                           id, uriOf(pictures_.add(material.picture))));
      sampler = fmt::format(
          R"(<newparam sid="{0}-f"><surface type="2D"><init_from>{0}-i</init_from></surface></newparam>)"
          R"(<newparam sid="{0}-s"><sampler2D><source>{0}-f</source></sampler2D></newparam>)",
          id);
      diffuse = fmt::format(R"(<texture texture="{}-s" texcoord="uv"/>)", id);
    }
    const std::string clearness =
        material.opacity < 1
            ? fmt::format(R"(<transparent opaque="A_ONE"><color>1 1 1 {:g}</color></transparent>)",
                          material.opacity)
            : "";
    libraries_["effects"].add(
        fmt::format(R"(<effect id="{}-e"><profile_COMMON>{}<technique sid="common"><lambert>)"
                    "<diffuse>{}</diffuse>{}</lambert></technique></profile_COMMON></effect>\n",
                    id, sampler, diffuse, clearness));
    libraries_["materials"].add(fmt::format(
        "<material id=\"{0}\" name=\"{1}\"><instance_effect url=\"#{0}-e\"/></material>\n", id,
        wordOf(material.name)));
    return id;
  }

  /// Returns the element that places it.
  std::string addGeometry(const BakedMesh& mesh) {
    const std::string id = newId();
    std::vector<float> positions;
    std::vector<float> normals;
    std::vector<float> uvs;
    std::string triangles;
    std::set<std::string> materials;
    for (const BakedPrimitive& primitive : mesh) {
      std::vector<std::size_t> indices;
      for (const std::uint32_t index : primitive.indices) {
        indices.insert(indices.end(), 3, index + uvs.size() / 2);
      }
      for (const auto& [position, normal, uv] : inFile(primitive.vertices)) {
        positions.insert(positions.end(), position.begin(), position.end());
        normals.insert(normals.end(), normal.begin(), normal.end());
        uvs.insert(uvs.end(), {uv.x(), 1 - uv.y()});
      }
      triangles += fmt::format(
          R"(<triangles material="{1}" count="{2}"><input semantic="VERTEX" source="#{0}-v" offset="0"/>)"
          R"(<input semantic="NORMAL" source="#{0}-n" offset="1"/>)"
          R"(<input semantic="TEXCOORD" source="#{0}-t" offset="2" set="0"/><p>{3}</p></triangles>)",
          id, *materials.insert(idOf(primitive.material)).first, primitive.indices.size() / 3,
          fmt::join(indices, " "));
    }
    libraries_["geometries"].add(fmt::format(
        R"(<geometry id="{0}"><mesh>{1}{2}{3}<vertices id="{0}-v">)"
        "<input semantic=\"POSITION\" source=\"#{0}-p\"/></vertices>{4}</mesh></geometry>\n",
        id, sourceOf(id + "-p", positions, "XYZ"), sourceOf(id + "-n", normals, "XYZ"),
        sourceOf(id + "-t", uvs, "ST"), triangles));
    std::string bindings;
    for (const std::string& material : materials) {
      bindings += fmt::format(
          R"(<instance_material symbol="{0}" target="#{0}"><bind_vertex_input semantic="uv" )"
          R"(input_semantic="TEXCOORD" input_set="0"/></instance_material>)",
          material);
    }
    return fmt::format(
        R"(<instance_geometry url="#{}"><bind_material><technique_common>{}</technique_common>)"
        "</bind_material></instance_geometry>",
        id, bindings);
  }

  PictureFolder& pictures_;
  std::map<std::string, Spool> libraries_;
  std::map<std::string, std::string> materials_;
  std::size_t ids_ = 0;
};

}  // namespace

std::unique_ptr<MeshWriter> colladaWriter(UpAxis up, double ground_m, PictureFolder& pictures) {
  return std::make_unique<ColladaWriter>(up, ground_m, pictures);
}

}  // namespace mullion::formats
