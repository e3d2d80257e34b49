#include <fmt/format.h>

#include "formats/mesh_writer.h"

namespace mullion::formats {
namespace {

class ObjWriter : public MeshWriter {
 public:
  ObjWriter(UpAxis up, double ground_m, PictureFolder& pictures, const std::string& library)
      : MeshWriter(up, ground_m),
        pictures_(pictures),
        library_(library),
        text_(fmt::format("# Mullion, in metres, with {} up\nmtllib {}\n",
                          up == UpAxis::y ? 'Y' : 'Z', library)) {}

  void add(const BakedBuilding& building) override {
    text_.add(fmt::format("o {}\n", safeName(building.name)));
    std::string group = building.name;
    for (const BakedPart& part : building.parts) {
      if (const std::string name = building.nameOf(part); std::exchange(group, name) != name) {
        text_.add(fmt::format("g {}\n", safeName(name)));
      }
      const Eigen::Isometry3f pose = part.pose.cast<float>();
      for (BakedPrimitive primitive : building.meshes[part.mesh]) {
        for (MeshVertex& vertex : primitive.vertices) {
          vertex = {pose * vertex.position, pose.linear() * vertex.normal, vertex.uv};
        }
        primitive.vertices = inFile(std::move(primitive.vertices));
        text_.add(objLinesOf(primitive, first_vertex_));
        if (known_.insert(primitive.material.name).second) {
          materials_ += mtlLinesOf(primitive.material, pictures_);
        }
      }
    }
  }

  void finish(OutputFiles& files, const std::filesystem::path& path) override {
    files.add(path.parent_path() / library_, materials_);
    files.add(path, {&text_});
  }

 private:
  PictureFolder& pictures_;
  std::string library_;
  Spool text_;
  std::string materials_;
  std::set<std::string> known_;
  std::size_t first_vertex_ = 1;
};

}  // namespace

std::string objLinesOf(const BakedPrimitive& primitive, std::size_t& first_vertex) {
  fmt::memory_buffer text;
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "usemtl {}\n", primitive.material.name);
  // The shortest form of a rounded number is shorter, and faster to print, than fixed places.
  const auto rounded = [](float value) { return std::round(1e4 * value) / 1e4 + 0.0; };
  for (const auto& [position, normal, uv] : primitive.vertices) {
    fmt::format_to(out, "v {} {} {}\nvt {} {}\nvn {} {} {}\n", rounded(position.x()),
                   rounded(position.y()), rounded(position.z()), rounded(uv.x()),
                   rounded(1 - uv.y()), rounded(normal.x()), rounded(normal.y()),
                   rounded(normal.z()));
  }
  const std::vector<std::uint32_t>& indices = primitive.indices;
  for (std::size_t i = 0; i < indices.size(); i += 3) {
    fmt::format_to(out, "f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", first_vertex + indices[i],
                   first_vertex + indices[i + 1], first_vertex + indices[i + 2]);
  }
  first_vertex += primitive.vertices.size();
  return fmt::to_string(text);
}

std::string mtlLinesOf(const Material& material, PictureFolder& pictures) {
  return fmt::format(
      "newmtl {}\nKd {:.4f}\nKs 0 0 0\nd {:g}\nillum 1\n{}", material.name,
      fmt::join(material.rgb, " "), material.opacity,
      !material.picture.empty() ? "map_Kd " + pictures.add(material.picture) + "\n" : "");
}

std::unique_ptr<MeshWriter> objWriter(UpAxis up, double ground_m, PictureFolder& pictures,
                                      const std::string& library) {
  return std::make_unique<ObjWriter>(up, ground_m, pictures, library);
}

}  // namespace mullion::formats
