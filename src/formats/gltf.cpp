#include <fmt/format.h>
#include <openssl/evp.h>

#include <cstddef>
#include <span>

#include "core/json/field.h"
#include "formats/json_text.h"
#include "formats/mesh_writer.h"

// glTF libraries hold the whole file in memory, which a city does not fit.

namespace mullion::formats {
namespace {

// OpenGL's numbers.
constexpr const char* transmission_extension = "KHR_materials_transmission";

constexpr int gl_unsigned_short = 5123;
constexpr int gl_unsigned_int = 5125;
constexpr int gl_float = 5126;
constexpr int gl_repeat = 10497;
constexpr int gl_clamp_to_edge = 33071;
constexpr int gl_array_buffer = 34962;
constexpr int gl_element_array_buffer = 34963;

template <typename Item>
std::string_view bytesOf(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

std::string littleEndian(std::size_t number) {
  return {static_cast<char>(number), static_cast<char>(number >> 8U),
          static_cast<char>(number >> 16U), static_cast<char>(number >> 24U)};
}

void addBase64(const Spool& bytes, Spool& text) {
  std::string waiting;
  const auto encode = [&](std::size_t count) {
    std::string letters((count + 2) / 3 * 4 + 1, '\0');
    letters.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(letters.data()),
                                   reinterpret_cast<const unsigned char*>(waiting.data()),
                                   static_cast<int>(count)));
    text.add(letters);
    waiting.erase(0, count);
  };
  bytes.read([&](std::string_view piece) {
    waiting += piece;
    encode(waiting.size() / 3 * 3);
  });
  encode(waiting.size());
}

Json nodeOf(const std::string& name, const Eigen::Isometry3d& pose) {
  Json node{{"name", name}};
  if (!pose.matrix().isIdentity(1e-9)) {
    node["translation"] = numbersOf(pose.translation());
    node["rotation"] = numbersOf(Eigen::Quaterniond(pose.linear()).normalized().coeffs());
  }
  return node;
}

class GltfWriter : public MeshWriter {
 public:
  GltfWriter(bool is_binary, UpAxis up, double ground_m, PictureFolder* pictures)
      : MeshWriter(up, ground_m), is_binary_(is_binary), pictures_(pictures) {}

  void add(const BakedBuilding& building) override {
    std::map<std::size_t, std::size_t> meshes;
    Json root{{"name", building.name}};
    Json on_floor;
    for (auto part = building.parts.begin(); part != building.parts.end(); ++part) {
      Json node = nodeOf(building.nameOf(*part), inFile(part->pose));
      if (!meshes.contains(part->mesh)) {
        meshes[part->mesh] =
            addMesh(part->floor.empty() ? building.name : part->group, building.meshes[part->mesh]);
      }
      node["mesh"] = meshes[part->mesh];
      if (part->floor.empty()) {
        root = node;
        break;
      }
      on_floor.push_back(addTo("nodes", node));
      if (part + 1 == building.parts.end() || part[1].floor != part->floor) {
        root["children"].push_back(addTo("nodes", {{"name", building.name + " " + part->floor},
                                                   {"children", std::exchange(on_floor, {})}}));
      }
    }
    roots_.push_back(addTo("nodes", root));
  }

  void addCamera(const SiteCamera& shot) override {
    const Lens& lens = shot.camera.lens;
    Json node = nodeOf(shot.name, inFile(shot.camera.pose));
    node["camera"] =
        addTo("cameras", {{"name", shot.name},
                          {"type", "perspective"},
                          {"perspective",
                           {{"aspectRatio", static_cast<double>(lens.width) / lens.height},
                            {"yfov", 2 * std::atan(lens.height / 2.0 / lens.focal_px)},
                            {"znear", 0.1},
                            {"zfar", 10'000}}},
                          {"extras",
                           {{"focal_px", lens.focal_px},
                            {"principal_px", numbersOf(lens.principal_px)},
                            {"k1", lens.k1}}}});
    roots_.push_back(addTo("nodes", node));
  }

  void finish(OutputFiles& files, const std::filesystem::path& path) override {
    Spool text(R"({"asset":{"version":"2.0","generator":"Mullion"},"scene":0,"scenes":[)");
    text.add(roots_.empty() ? "{}]" : fmt::format(R"({{"nodes":[{}]}}])", fmt::join(roots_, ",")));
    for (const auto& [name, list] : lists_) {
      text.add(fmt::format(R"(,"{}":[)", name));
      list.read([&](std::string_view piece) { text.add(piece); });
      text.add("]");
    }
    if (buffer_.size() > 0) {
      text.add(fmt::format(R"(,"buffers":[{{"byteLength":{})", buffer_.size()));
      if (!is_binary_) {
        text.add(R"(,"uri":"data:application/octet-stream;base64,)");
        addBase64(buffer_, text);
        text.add("\"");
      }
      text.add("}]");
    }
    text.add("}");
    if (!is_binary_) {
      files.add(path, {&text});
      return;
    }
    text.add(std::string(-text.size() % 4, ' '));
    const Spool middle(buffer_.size() > 0 ? littleEndian(buffer_.size()) + "BIN" + '\0' : "");
    const std::size_t size = 20 + text.size() + middle.size() + buffer_.size();
    if (size > std::numeric_limits<std::uint32_t>::max()) {
      fail("{}: a GLB holds 4 GB at most; write 3D Tiles, or use --part", path.string());
    }
    const Spool head("glTF" + littleEndian(2) + littleEndian(size) + littleEndian(text.size()) +
                     "JSON");
    files.add(path, {&head, &text, &middle, &buffer_});
  }

 private:
  std::size_t addTo(const std::string& list, const Json& item) {
    return lists_[list].addItem(textOf(item));
  }

  std::size_t addView(std::string_view bytes, Json view) {
    view.update({{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}});
    buffer_.add(bytes);
    buffer_.add(std::string(-bytes.size() % 4, '\0'));
    return addTo("bufferViews", view);
  }

  std::size_t addTexture(const EncodedPicture& picture, Sizing sizing) {
    const std::string name = fileNameOf(picture);
    if (!images_.contains(name)) {
      images_[name] = addTo(
          "images", pictures_ != nullptr
                        ? Json{{"uri", uriOf(pictures_->add(picture))}}
                        : Json{{"mimeType", name.ends_with("png") ? "image/png" : "image/jpeg"},
                               {"bufferView", addView(picture, Json::object())}});
    }
    const auto wrap = [&](int axis) {
      return variesAlong(sizing, axis) ? gl_repeat : gl_clamp_to_edge;
    };
    if (!samplers_.contains(sizing)) {
      samplers_[sizing] = addTo("samplers", {{"wrapS", wrap(0)}, {"wrapT", wrap(1)}});
    }
    return addTo("textures", {{"sampler", samplers_[sizing]}, {"source", images_[name]}});
  }

  std::size_t indexOf(const Material& material) {
    if (!materials_.contains(material.name)) {
      const Vec3 linear = material.rgb.array().min(1).pow(2.2);
      Json surface{{"metallicFactor", material.metallic},
                   {"roughnessFactor", material.roughness},
                   {"baseColorFactor", {linear.x(), linear.y(), linear.z(), material.opacity}}};
      if (!material.picture.empty()) {
        surface["baseColorTexture"] = {{"index", addTexture(material.picture, material.sizing)}};
      }
      Json json{{"name", material.name},
                {"pbrMetallicRoughness", surface},
                {"alphaMode", material.opacity < 1 ? "BLEND" : "OPAQUE"},
                {"doubleSided", material.is_two_sided}};
      if (!material.normal_map.empty()) {
        json["normalTexture"] = {{"index", addTexture(material.normal_map, material.sizing)}};
      }
      if (material.transmission > 0) {
        json["extensions"][transmission_extension] = {
            {"transmissionFactor", material.transmission}};
        if (!lists_.contains("extensionsUsed")) {
          addTo("extensionsUsed", transmission_extension);
        }
      }
      materials_[material.name] = addTo("materials", json);
    }
    return materials_[material.name];
  }

  Json primitiveOf(const BakedPrimitive& primitive) {
    const std::vector<MeshVertex> vertices = inFile(primitive.vertices);
    const std::size_t view = addView(
        bytesOf(vertices), {{"byteStride", sizeof(MeshVertex)}, {"target", gl_array_buffer}});
    const auto attribute = [&](std::size_t offset, const char* type) {
      return Json{{"bufferView", view},
                  {"byteOffset", offset},
                  {"componentType", gl_float},
                  {"count", vertices.size()},
                  {"type", type}};
    };
    Box3 bounds;
    for (const MeshVertex& vertex : vertices) {
      bounds.extend(vertex.position.cast<double>());
    }
    Json position = attribute(offsetof(MeshVertex, position), "VEC3");
    position.update({{"min", numbersOf(bounds.min())}, {"max", numbersOf(bounds.max())}});
    Json attributes{
        {"POSITION", addTo("accessors", position)},
        {"NORMAL", addTo("accessors", attribute(offsetof(MeshVertex, normal), "VEC3"))}};
    if (!primitive.material.picture.empty() || !primitive.material.normal_map.empty()) {
      attributes["TEXCOORD_0"] = addTo("accessors", attribute(offsetof(MeshVertex, uv), "VEC2"));
    }
    const bool is_short = vertices.size() < std::numeric_limits<std::uint16_t>::max();
    const std::vector<std::uint16_t> shorts(primitive.indices.begin(), primitive.indices.end());
    const Json indices{
        {"bufferView", addView(is_short ? bytesOf(shorts) : bytesOf(primitive.indices),
                               {{"target", gl_element_array_buffer}})},
        {"componentType", is_short ? gl_unsigned_short : gl_unsigned_int},
        {"count", shorts.size()},
        {"type", "SCALAR"}};
    return {{"attributes", attributes},
            {"indices", addTo("accessors", indices)},
            {"material", indexOf(primitive.material)}};
  }

  std::size_t addMesh(const std::string& name, const BakedMesh& mesh) {
    Json json{{"name", name}};
    for (const BakedPrimitive& primitive : mesh) {
      json["primitives"].push_back(primitiveOf(primitive));
    }
    return addTo("meshes", json);
  }

  bool is_binary_;
  PictureFolder* pictures_;
  /// The file's arrays, by their names.
  std::map<std::string, Spool> lists_;
  Spool buffer_;
  std::vector<std::size_t> roots_;
  std::map<std::string, std::size_t> materials_;
  std::map<std::string, std::size_t> images_;
  std::map<Sizing, std::size_t> samplers_;
};

}  // namespace

std::unique_ptr<MeshWriter> gltfWriter(bool is_binary, UpAxis up, double ground_m,
                                       PictureFolder* pictures) {
  return std::make_unique<GltfWriter>(is_binary, up, ground_m, pictures);
}

}  // namespace mullion::formats
