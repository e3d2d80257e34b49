#include "formats/mesh_reader.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/GltfMaterial.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <map>
#include <span>
#include <utility>

#include "core/base/error.h"
#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/image/codecs.h"
#include "core/image/picture_file.h"
#include "formats/mesh_checks.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

std::string contentOf(const fs::path& path) {
  const std::string bytes = readFile(path);
  const bool is_text = extensionOf(path) == ".obj" || extensionOf(path) == ".mtl";
  return is_text ? within(path.string(), [&] { return decodeText(bytes); }) : bytes;
}

void warn(std::vector<std::string>& warnings, const std::string& text) {
  if (std::ranges::count(warnings, text) == 0) {
    warnings.push_back(text);
  }
}

/// Gives assimp the mesh and the files that it names, decoded, and from wherever they lie nearby.
class NearbyFiles : public Assimp::DefaultIOSystem {
 public:
  NearbyFiles(fs::path mesh, std::string_view bytes, std::vector<std::string>& warnings)
      : mesh_(std::move(mesh)), bytes_(bytes), warnings_(warnings) {}

  bool Exists(const char* name) const override { return find(name).has_value(); }

  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const std::optional<fs::path> path = find(name);
    if (!path) {
      if (const fs::path wanted(name);
          extensionOf(wanted) == ".mtl" && !std::exchange(lacks_materials_, true)) {
        warn(warnings_,
             wanted.filename().string() + " was not found, so its materials are missing");
      }
      return nullptr;
    }
    const std::string_view bytes = *path == mesh_ ? bytes_ : others_[*path] = contentOf(*path);
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                                      bytes.size());
  }

 private:
  std::optional<fs::path> find(const fs::path& name) const {
    std::error_code ignored;
    return fs::is_regular_file(name, ignored) ? name : findNearby(mesh_, name.string());
  }

  fs::path mesh_;
  std::string_view bytes_;
  std::map<fs::path, std::string> others_;
  std::vector<std::string>& warnings_;
  /// assimp then tries another name.
  bool lacks_materials_ = false;
};

/// assimp's triangulation trusts them, and its own validation refuses files that are usable.
void checkIndices(const aiScene& scene) {
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      for (const std::uint64_t index : std::span(face.mIndices, face.mNumIndices)) {
        if (index >= mesh->mNumVertices) {
          fail("a face uses vertex {}, but there are only {}", index + 1, mesh->mNumVertices);
        }
      }
    }
  }
}

class Reader {
 public:
  Reader(const aiScene& scene, fs::path path, MeshFile& file)
      : scene_(scene), path_(std::move(path)), file_(file) {
    for (const aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials)) {
      materials_.push_back(shared(materialOf(*material)));
    }
  }

  void read() {
    checkSize();
    std::vector<std::pair<const aiNode*, aiMatrix4x4>> open{{scene_.mRootNode, {}}};
    for (std::uint32_t part = 0; part < open.size(); ++part) {
      const aiNode& node = *open[part].first;
      const aiMatrix4x4 place = open[part].second * node.mTransformation;
      for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
        Soup soup = soupOf(*scene_.mMeshes[index]);
        const Eigen::Affine3d pose(Eigen::Matrix4f(&place.a1).transpose().cast<double>());
        if (pose.matrix() != Eigen::Matrix4d::Identity()) {
          transform(soup, pose);
        }
        file_.soup.insert(file_.soup.end(), std::move_iterator(soup.begin()),
                          std::move_iterator(soup.end()));
        file_.parts.resize(file_.soup.size(), part);
      }
      for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
        open.emplace_back(child, place);
      }
    }
  }

 private:
  /// A small file can place one mesh any number of times.
  void checkSize() const {
    double triangles = 0;
    for (std::vector<const aiNode*> open{scene_.mRootNode}; !open.empty();) {
      const aiNode& node = *open.back();
      open.pop_back();
      for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
        if (index >= scene_.mNumMeshes) {
          fail("it is damaged: a node names a mesh that is not there");
        }
        triangles += scene_.mMeshes[index]->mNumFaces;
      }
      open.insert(open.end(), node.mChildren, node.mChildren + node.mNumChildren);
    }
    checkTriangleCount(triangles);
  }

  std::string pictureOf(const std::string& name) const {
    std::string bytes;
    if (const aiTexture* embedded = scene_.GetEmbeddedTexture(name.c_str());
        embedded != nullptr && embedded->mHeight == 0) {
      bytes.assign(reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth);
    } else if (const std::optional<fs::path> found = findNearby(path_, name)) {
      bytes = readFile(*found);
    } else {
      fail("it was not found");
    }
    // A texture is laid by its stored pixels, so an EXIF that would turn it is disowned.
    if (const std::size_t at = bytes.find(std::string_view("Exif\0\0", 6));
        at != std::string::npos && keptFormatOf(bytes) == "jpg" &&
        inspectImage(bytes).orientation != 1) {
      bytes.replace(at, 4, "None");
    }
    return asKeptPicture(std::move(bytes));
  }

  Material materialOf(const aiMaterial& source) {
    aiColor3D colour(0.8F, 0.8F, 0.8F);
    float opacity = 1;
    source.Get(AI_MATKEY_COLOR_DIFFUSE, colour);
    if (aiString mode; source.Get(AI_MATKEY_GLTF_ALPHAMODE, mode) != aiReturn_SUCCESS ||
                       std::string_view(mode.C_Str()) != "OPAQUE") {
      source.Get(AI_MATKEY_OPACITY, opacity);
    }
    const auto bounded = [](double value) { return value > 0 ? std::min(value, 1.0) : 0; };
    // Exporters disagree on which end is clear, and nobody models what cannot be seen.
    Material material{source.GetName().C_Str(),
                      Vec3(colour.r, colour.g, colour.b).unaryExpr(bounded),
                      bounded(opacity) > 0 ? bounded(opacity) : 1};
    if (extensionOf(path_).starts_with(".gl")) {
      material.rgb = material.rgb.array().pow(1 / 2.2);
      // A factor that scales a texture means nothing without it.
      if (source.GetTextureCount(aiTextureType_UNKNOWN) == 0) {
        material.roughness = factorOf(source, AI_MATKEY_ROUGHNESS_FACTOR).value_or(1);
        material.metallic = factorOf(source, AI_MATKEY_METALLIC_FACTOR).value_or(0);
      }
      material.transmission = factorOf(source, AI_MATKEY_TRANSMISSION_FACTOR).value_or(0);
      material.normal_map = textureOf(source, aiTextureType_NORMALS);
    }
    material.picture = textureOf(source, aiTextureType_DIFFUSE);
    if (source.GetTextureCount(aiTextureType_DIFFUSE) > 0 && material.picture.empty() &&
        material.rgb.isZero()) {
      material.rgb = Material().rgb;
    }
    return material;
  }

  static std::optional<double> factorOf(const aiMaterial& source, const char* key, unsigned type,
                                        unsigned index) {
    float value = 0;
    return source.Get(key, type, index, value) == aiReturn_SUCCESS && value >= 0 && value <= 1
               ? std::optional<double>(value)
               : std::nullopt;
  }

  /// Empty if it has none; with a warning if it cannot be read.
  EncodedPicture textureOf(const aiMaterial& source, aiTextureType type) {
    aiString name;
    if (source.GetTexture(type, 0, &name) != aiReturn_SUCCESS) {
      return {};
    }
    try {
      EncodedPicture& picture = pictures_[name.C_Str()];
      return picture.empty() ? picture = pictureOf(name.C_Str()) : picture;
    } catch (const Error& error) {
      warn(file_.report.warnings,
           fmt::format("the texture {} is left out: {}", name.C_Str(), error.what()));
      return {};
    }
  }

  /// Materials that look the same are one, whatever their names.
  std::shared_ptr<const Material> shared(Material material) {
    const Vec3 rgb = material.picture.empty() ? material.rgb : Vec3::Zero();
    auto& known = looks_[{{material.picture.digest(), material.normal_map.digest()},
                          {rgb.x(), rgb.y(), rgb.z(), material.opacity, material.roughness,
                           material.metallic, material.transmission}}];
    return known ? known : known = std::make_shared<Material>(std::move(material));
  }

  Soup soupOf(const aiMesh& mesh) {
    Soup soup;
    soup.reserve(mesh.mNumFaces);
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices != 3) {
        continue;
      }
      Triangle& triangle = soup.emplace_back();
      triangle.material = materials_.at(mesh.mMaterialIndex);
      for (int i = 0; i < 3; ++i) {
        triangle.corners[i] = vertexOf(mesh, face.mIndices[i]);
      }
      const Eigen::Vector3f flat = triangle.span().normalized().cast<float>();
      for (MeshVertex& vertex : triangle.corners) {
        // Some files smooth their normals across a building's corners.
        constexpr float least_cosine = 0.85F;
        if (!vertex.normal.allFinite() ||
            std::abs(vertex.normal.normalized().dot(flat)) < least_cosine) {
          vertex.normal = flat;
        }
      }
      if (mesh.HasVertexColors(0) && triangle.material->picture.empty()) {
        constexpr double levels = 15;
        const aiColor4D& colour = mesh.mColors[0][face.mIndices[0]];
        const Eigen::Array3d rgb(colour.r, colour.g, colour.b);
        triangle.material = shared(
            {"colour", (levels * rgb.isFinite().select(rgb, 1).max(0).min(1)).round() / levels});
      }
    }
    return soup;
  }

  static MeshVertex vertexOf(const aiMesh& mesh, unsigned index) {
    const auto vector = [&](const aiVector3D* values) {
      return values == nullptr ? Eigen::Vector3f::Zero().eval()
                               : Eigen::Vector3f(values[index].x, values[index].y, values[index].z);
    };
    const Eigen::Vector3f uv = vector(mesh.mTextureCoords[0]);
    return {vector(mesh.mVertices), vector(mesh.mNormals),
            uv.allFinite() ? Eigen::Vector2f(uv.x(), 1 - uv.y()) : Eigen::Vector2f::Zero()};
  }

  const aiScene& scene_;
  fs::path path_;
  MeshFile& file_;
  std::vector<std::shared_ptr<const Material>> materials_;
  std::map<std::string, EncodedPicture> pictures_;
  std::map<std::pair<std::array<std::size_t, 2>, std::array<double, 7>>,
           std::shared_ptr<const Material>>
      looks_;
};

/// assimp has brought the formats that say so to y up, and DAE and glTF to metres.
void settleUnitAndUp(const aiScene& scene, const std::string& extension, const MeshOptions& options,
                     MeshFile& file) {
  constexpr double least_m = 1;
  constexpr double greatest_m = 5000;
  MeshReport& report = file.report;
  const double size = boundsOf(file.soup).sizes().maxCoeff();
  std::optional<double> stated;
  if (extension == ".dae" || extension.starts_with(".gl")) {
    stated = 1;
  } else if (float cm = 0;
             scene.mMetaData != nullptr && scene.mMetaData->Get("UnitScaleFactor", cm)) {
    stated = cm / 100;
  }
  if (stated && (*stated * size < least_m || *stated * size > greatest_m)) {
    stated.reset();
  }
  report.unit_is_guessed = !options.metres_per_unit && !stated;
  report.metres_per_unit =
      options.metres_per_unit.value_or(stated.value_or(likelyMetresPerUnit(size)));
  if (const double metres = size * report.metres_per_unit;
      std::isnan(metres) || metres < 0.01 || metres > greatest_m) {
    fail("at {:g} m to its unit it is {:g} m across, which is no building; give another unit",
         report.metres_per_unit, metres);
  }
  std::int32_t up_axis = 1;
  report.up_is_guessed =
      !options.up && (extension == ".obj" || extension == ".ply" || extension == ".stl");
  const bool is_z =
      report.up_is_guessed
          ? seemsZUp(file.soup, extension == ".stl")
          : scene.mMetaData != nullptr && scene.mMetaData->Get("UpAxis", up_axis) && up_axis == 2;
  report.up = options.up.value_or(is_z ? UpAxis::z : UpAxis::y);
  const Mat3 turn =
      report.up == UpAxis::z ? Mat3{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}} : Mat3::Identity();
  // Far from the origin, floats would lose the millimetres in turning.
  transform(file.soup, Eigen::Affine3d(report.metres_per_unit * turn) *
                           Eigen::Translation3d(-boundsOf(file.soup).center()));
}

}  // namespace

bool isMeshName(const fs::path& path) {
  constexpr std::array extensions{".obj", ".dae", ".3ds", ".fbx", ".gltf", ".glb", ".ply", ".stl"};
  return std::ranges::count(extensions, extensionOf(path)) > 0;
}

MeshFile readMesh(const fs::path& path, const MeshOptions& options) {
  if (!isMeshName(path)) {
    fail("{}: a mesh's name ends in .obj, .dae, .3ds, .fbx, .gltf, .glb, .ply or .stl",
         path.string());
  }
  const std::string bytes = contentOf(path);
  return within(path.string(), [&] {
    MeshFile file;
    checkIsWhole(bytes, extensionOf(path), file.report.warnings);
    Assimp::Importer importer;
    importer.SetIOHandler(new NearbyFiles(path, bytes, file.report.warnings));
    const aiScene* scene = importer.ReadFile(path.string(), 0);
    if (scene != nullptr) {
      checkIndices(*scene);
      scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
    }
    if (scene == nullptr || scene->mRootNode == nullptr) {
      std::string cause = importer.GetErrorString();
      std::ranges::replace_if(cause, [](unsigned char c) { return c < ' ' || c > '~'; }, ' ');
      fail("it is cut off, damaged or not what its name says: {}", cause.substr(0, 200));
    }
    Reader(*scene, path, file).read();
    if (file.soup.empty()) {
      fail("it has no faces");
    }
    for (const Triangle& triangle : file.soup) {
      if (!triangle.centre().allFinite()) {
        fail("some of its coordinates are not finite numbers");
      }
    }
    settleUnitAndUp(*scene, extensionOf(path), options, file);
    return file;
  });
}

}  // namespace mullion::formats
